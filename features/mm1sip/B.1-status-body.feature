Feature: X.S0016-312 Annex B.1, the media type application/vnd.3gpp2.mms.sip

  @sut:relay @id:status-media-type @MM1SIP-B.1.1-1 @MM1SIP-B.1.1-2
  Scenario: The media type is used as it is registered
    When Alice is registered
    And the relay sends a registered MESSAGE
    Then the media type has no parameters
    And the status body travels only in MESSAGE requests

  @sut:relay @id:status-grammar @MM1SIP-B.1.2-1 @MM1SIP-B.1.2-2 @MM1SIP-B.1.2-3 @MM1SIP-B.1.2-4
  Scenario: A status body follows the grammar
    When Alice is registered
    And the relay sends a registered MESSAGE
    Then the body is the lines Version, Msg and Status in that order, and at most a Reason
    And the Version line is digits and CRLF
    And the Msg line is Registration or Termination, and CRLF
    And the Status line is registered, accepted, denied or terminated, and CRLF

  @sut:relay @id:status-grammar-reason @MM1SIP-B.1.2-5
  Scenario: A Reason is one of the four
    When Mallory registers
    And the relay sends a denied MESSAGE
    Then any Reason is congestion, accounting, identity_not_known or admin

  @sut:ua @id:status-without-reason @MM1SIP-B.1.2-6
  Scenario: A body without a Reason is accepted
    Given Alice's UA is registered
    When the relay terminates Alice's service and gives no reason
    Then the UA answers 200 or 202

  @sut:ua @id:status-with-reason @MM1SIP-B.1.2-7
  Scenario: A body that ends with "Reason =" and its value is accepted
    Given Alice's UA is registered
    When the relay terminates Alice's service for the reason "admin"
    Then the UA answers 200 or 202

  @sut:relay @id:status-protected @MM1SIP-B.1.3-1 @MM1SIP-B.1.3-2
  Scenario: A status body is protected end to end
    When Alice is registered
    And the relay sends a registered MESSAGE
    Then the body is encrypted end to end
    And the body is integrity-protected end to end
