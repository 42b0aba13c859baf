Feature: X.S0016-312 3.2.8, read reports

  @sut:ua @id:read-report-message @optional @MM1SIP-3.2.8-1 @MM1SIP-3.2.8.2-1 @MM1SIP-3.2.8.2-2
  Scenario: The UA may report in a MESSAGE that an MM has been read
    Given Alice is online
    And Alice's UA retrieves at once
    And Alice has been notified of an MM from Erin with "X-Mms-Read-Report: Yes"
    And the UA fetches the MM
    When Alice reads it
    Then the UA sends a read report
    And its payload has the type application/vnd.wap.mms-message
    And its payload is a valid m-read-rec-ind with the Message ID of the MM

  @sut:relay @id:read-report-passed-on @MM1SIP-3.2.8.1-1 @MM1SIP-3.2.8.4-1 @MM1SIP-3.2.8.4-2
  Scenario: The relay passes a read report on to the sender
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Read-Report: Yes"
    And Bob retrieves it at once
    When Bob reads it
    And the relay answers the read report with a 2xx
    Then Alice receives a read report
    And its payload has the type application/vnd.wap.mms-message
    And its payload is a valid m-read-orig-ind with the Message ID of the confirmation

  @sut:relay @id:read-report-answered @MM1SIP-3.2.8.3-1
  Scenario: The relay answers the reader's report
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Read-Report: Yes"
    And Bob retrieves it at once
    When Bob reads it
    Then the relay answers the read report with a 2xx

  @sut:ua @id:read-report-answered-by-sender @MM1SIP-3.2.8.5-1
  Scenario: The sender's UA answers a read report
    Given Alice is online
    When the relay sends Alice a read report from Erin
    Then the UA answers the read report with a 2xx
