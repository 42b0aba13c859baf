Feature: X.S0016-312 3.2.1, SIP registration
  A UA registers when it attaches, the HSP is its registrar, and the relay learns of it from the HSP.

  @sut:ua @id:register-on-attach @MM1SIP-3.2.1-1
  Scenario: A UA registers when it attaches to the network
    When Alice's UA is switched on
    Then the UA sends a REGISTER with a contact

  @sut:hsp @id:registrar-bindings @MM1SIP-3.2.1-2
  Scenario: The registrar adds, refreshes and lists bindings
    Given Alice is registered
    When Alice registers a second contact
    Then the answer lists 2 of Alice's contacts
    When Alice registers
    Then the answer lists 2 of Alice's contacts
    When Alice de-registers a second contact
    And Alice asks for the list of bindings
    Then the answer lists 1 of Alice's contacts

  @sut:hsp @id:registrar-expiry @MM1SIP-3.2.1-2 @slow
  Scenario: A binding that is not refreshed runs out
    Given Alice registers for the HSP's minimum
    And the HSP answers 200
    When the HSP's minimum passes
    Then a MESSAGE from the relay does not reach Alice

  @sut:relay @id:relay-terminates-register @MM1SIP-3.2.1-3
  Scenario: The relay answers a third-party REGISTER itself
    When Alice registers
    Then the relay gives a final response other than 405 or 501
    And the relay sends no REGISTER on

  @sut:hsp @id:refresh-announced @MM1SIP-3.2.1.1-1
  Scenario: A re-registration is passed on as the first one was
    Given Alice is registered
    And the relay receives a third-party REGISTER
    When Alice registers
    And the HSP answers 200
    Then the relay receives a third-party REGISTER

  @sut:relay @id:refresh-confirmed @MM1SIP-3.2.1.1-2
  Scenario: A refresh is followed by a new status MESSAGE
    Given Alice is registered
    And the relay sends a registered MESSAGE
    When Alice registers
    And the relay answers 200
    Then the relay sends a registered MESSAGE
