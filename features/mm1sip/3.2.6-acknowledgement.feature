Feature: X.S0016-312 3.2.6, acknowledgement of a deferred retrieval

  @sut:ua @id:acknowledgement-message @MM1SIP-3.2.6-1 @MM1SIP-3.2.6.2-1 @MM1SIP-3.2.6.2-2
  Scenario: The UA acknowledges in a MESSAGE when it is asked to
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    When Alice retrieves it
    And the UA fetches the MM
    And the relay has asked for an acknowledgement
    Then the UA sends an acknowledgement
    And its payload has the type application/vnd.wap.mms-message
    And its payload is a valid m-acknowledge-ind with the transaction id of the retrieve response

  @sut:relay @id:acknowledgement-answered @MM1SIP-3.2.6.3-1
  Scenario: The relay answers the acknowledgement
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    And Bob answers the notification with "X-Mms-Status: Deferred"
    And Bob retrieves it
    When Bob acknowledges it
    Then the relay answers the acknowledgement with a 2xx
