Feature: TS 23.140 8.4.1.2, routing forward in abnormal operation
  The clause does not say which MMs to turn down, so a relay that delivers one of these is not judged on it.

  @sut:relay @id:mm4-no-subscription @MMS-8.4.1.2-1
  Scenario: An MM for somebody with no subscription gets an error
    Given Alice is online
    And the relay has responded to an MM from Erin to Alice
    When the foreign relay sends an MM from Erin to Mallory
    Then the relay turns the MM down with an error status or an SMTP error

  @sut:relay @id:mm4-corrupt-request @MMS-8.4.1.2-1
  Scenario: An MM that is turned down for lack of a mandatory element gets an error
    Given Alice and Bob are online
    And the relay has responded to an MM from Erin to Alice
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-3GPP-MMS-Version:"
    Then the relay turns the MM down with an error status or an SMTP error
