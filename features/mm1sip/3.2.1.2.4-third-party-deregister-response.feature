Feature: X.S0016-312 3.2.1.2.4, the relay's response to a third-party de-registration

  @sut:relay @id:relay-deregisters @MM1SIP-3.2.1.2.4-2
  Scenario: The de-registration of a registered user is accepted
    Given Alice is registered
    When Alice de-registers
    Then the relay answers 200

  @sut:relay @id:relay-deregisters-stranger @MM1SIP-3.2.1.2.4-2
  Scenario: The de-registration of an unknown identity gets a fitting response
    When Mallory de-registers
    Then the relay answers 200, 403 or 404

  @sut:relay @id:relay-stops-notifying @MM1SIP-3.2.1.2.4-1
  Scenario: A user who has de-registered gets no notification
    Given Alice and Bob are online
    And Bob de-registers
    When Alice submits a small MM to Bob
    Then Bob receives no notification
