Feature: MM10 5, the MSCF's use of the base protocol

  @sut:mscf @id:mscf-connects @MM10-5-2
  Scenario: It answers a CER before anything else
    When the relay connects
    Then the MSCF gives the result 2001
    When the relay asks about an MM from Alice to Bob
    Then capabilities have been exchanged before any command of MM10

  @sut:mscf @id:mscf-capabilities @MM10-5-4 @MM10-5-6 @MM10-5.4-2 @MM10-5.6-2 @MM10-5.6-4 @MM10-5.6-6
  Scenario: The connection, and how it began
    When the relay asks about an MM from Alice to Bob
    Then each Diameter message is framed as RFC 3588 says
    And Diameter is carried by SCTP
    And the capabilities exchange has the AVPs that RFC 3588 demands
    And the capabilities exchange advertises the application of MM10
    And the capabilities exchange has 3GPP as a supported vendor
    And the advertised application has 3GPP as its vendor

  @sut:mscf @id:mscf-checksum @MM10-5.4-4
  Scenario: The checksum of SCTP
    When the relay asks about an MM from Alice to Bob
    Then each SCTP packet has a good CRC-32c

  @sut:mscf @id:mscf-no-common-application @MM10-5-19
  Scenario: A CER that offers another application only
    When the relay connects with "Vendor-Specific-Application-Id/Auth-Application-Id: 4294967294"
    Then the MSCF gives the result 5010

  @sut:mscf @id:mscf-watchdog @MM10-5-8
  Scenario: A watchdog request with only Origin-Host and Origin-Realm
    When the relay sends a DWR
    Then the MSCF answers the watchdog

  @sut:mscf @id:mscf-disconnect @MM10-5-10
  Scenario: The relay takes its leave
    When the relay disconnects
    Then the MSCF answers with a DPA

  @sut:mscf @id:mscf-sessions @MM10-5-18 @MM10-5.2-2 @MM10-5.3-2 @MM10-5.3-4 @MM10-5.3-6
  Scenario: An answer belongs to its request, and keeps no state
    When the relay asks about an MM from Alice to Bob
    And the MSCF gives an answer
    Then each answer has the identifiers of its request
    And there is no accounting
    And Auth-Session-State is NO_STATE_MAINTAINED
    And there is no Authorization-Lifetime
    And there is no Session-Timeout

  @sut:mscf @id:mscf-needs-no-termination @MM10-5.3-7
  Scenario: It goes on answering, though no session is ever ended
    Given the relay asks about an MM from Alice to Bob
    And the MSCF takes the request
    When the relay asks about an MM from Alice to Bob
    Then the MSCF decides as it did before
    When the relay asks about an MM from Alice to Bob
    Then the MSCF decides as it did before

  @sut:mscf @id:mscf-unknown-command @MM10-5-12
  Scenario: A command that MM10 does not have
    When the relay sends a request with an unknown command code
    Then the MSCF reports the protocol error 3001

  @sut:mscf @id:mscf-unknown-application @MM10-5-20
  Scenario: A request of another application
    When the relay asks about an MM from Alice to Bob with "application: 4294967294" and "Vendor-Specific-Application-Id/Auth-Application-Id: 4294967294"
    Then the MSCF reports the protocol error 3007, 3001 or 3002

  @sut:mscf @id:mscf-unknown-avp @MM10-5-14
  Scenario: An unknown AVP with no M bit is skipped
    When the relay asks about an MM from Alice to Bob with "AVP-64999-32473: 0x010203"
    Then the MSCF takes the request

  @sut:mscf @id:mscf-supported-features @MM10-7.1-2
  Scenario: So is a Supported-Features
    When the relay asks about an MM from Alice to Bob with "AVP-628-10415: 0x0000010a4000000c000028af0000027580000010000028af000000010000027680000010000028af00000001"
    Then the MSCF takes the request

  @sut:mscf @id:mscf-unknown-mandatory-avp @MM10-5-21
  Scenario: One with the M bit is refused
    When the relay asks about an MM from Alice to Bob with "AVP-64999-32473: 0x010203" and "AVP-64999-32473@flags: VM"
    Then the MSCF gives the result 5001 with "Failed-AVP/AVP-64999-32473: *"

  @sut:mscf @id:mscf-missing-avp @MM10-5-22
  Scenario: An MPR with no Trigger-Event
    When the relay asks about an MM from Alice to Bob with "Trigger-Event:"
    Then the MSCF gives the result 5005

  @sut:mscf @id:mscf-invalid-value @MM10-5-23
  Scenario: A Trigger-Event that is not defined
    When the relay asks about an MM from Alice to Bob with "Trigger-Event: 99"
    Then the MSCF gives the result 5004 with "Failed-AVP/Trigger-Event: *"

  @sut:mscf @id:mscf-repeated-avp @MM10-5-24
  Scenario: An MPR with two of them
    When the relay asks about an MM from Alice to Bob with "+Trigger-Event: 1"
    Then the MSCF gives the result 5009 with "Failed-AVP/Trigger-Event: *"

  @sut:mscf @id:mscf-invalid-length @MM10-5-25
  Scenario: A Trigger-Event of two octets
    When the relay asks about an MM from Alice to Bob with "Trigger-Event: 0x0000"
    Then the MSCF gives the result 5014 or 5004 with "Failed-AVP: *"
