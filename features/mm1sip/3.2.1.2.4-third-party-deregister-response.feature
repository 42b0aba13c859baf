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
