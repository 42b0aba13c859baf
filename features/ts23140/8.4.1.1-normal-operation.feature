Feature: TS 23.140 8.4.1.1, routing forward in normal operation

  @sut:relay @id:mm4-routes-forward @MMS-8.4.1.1-1
  Scenario: An MM for another operator's subscriber is routed forward
    Given Alice is online
    When Alice submits an MM to Erin
    Then the relay accepts it
    And the relay passes the MM on to Erin

  @sut:relay @id:mm4-takes-mm @MMS-8.4.1.1-3
  Scenario: The relay takes an MM for its subscriber
    Given Bob is online
    When the foreign relay sends an MM from Erin to Bob
    Then the relay takes the MM for Bob

  @sut:relay @id:mm4-responds @MMS-8.4.1.1-2
  Scenario: A request that asks for a response gets one
    Given Bob is online
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-Ack-Request: Yes" and "X-Mms-Originator-System: system-user@{domain}"
    And the relay accepts it
    Then the foreign relay receives an MM4_forward.RES

  @sut:relay @id:mm4-takes-response @MMS-8.4.1.1-4
  Scenario: The relay takes the response to its request
    Given Alice is online
    When Alice has sent an MM to Erin
    Then the relay takes the MM4_forward.RES
    And the relay does not send the MM again

  @sut:relay @id:mm4-no-response-unasked @MMS-8.4.1.1-5
  Scenario Outline: A request that asks for no response gets none
    Given Alice and Bob are online
    And the relay has responded to an MM from Erin to Alice
    When the foreign relay sends an MM from Erin to Bob with "Subject: Lunch" and "X-Mms-Ack-Request: <value>"
    And the relay takes the MM for Bob
    Then the foreign relay receives no MM4_forward.RES

    Examples:
      | case   | value |
      | no     | No    |
      | absent |       |
