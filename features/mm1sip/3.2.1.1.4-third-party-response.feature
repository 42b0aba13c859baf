Feature: X.S0016-312 3.2.1.1.4, the relay's response to a third-party REGISTER
  Mallory is the identity that the profile gives as no subscriber's.

  @sut:relay @id:relay-identity-from-to @MM1SIP-3.2.1.1.4-1
  Scenario: The subscriber is looked up by To
    Given the HSP puts Alice's identity in From and Contact
    When Mallory registers
    Then the relay refuses

  @sut:relay @id:relay-accepts-subscriber @MM1SIP-3.2.1.1.4-2
  Scenario: A subscriber is accepted
    When Alice registers
    Then the relay answers 200

  @sut:relay @id:relay-keeps-contact @MM1SIP-3.2.1.1.4-4
  Scenario: Later requests go by way of the latest Contact
    Given Alice is registered
    And the HSP moves to another SIP URI
    When Alice is registered
    And the relay sends a registered MESSAGE
    Then the MESSAGE is routed by way of the new URI

  @sut:relay @id:relay-refuses-stranger @MM1SIP-3.2.1.1.4-5
  Scenario: An identity that is no subscriber's is refused
    When Mallory registers
    Then the relay answers 403

  @sut:relay @id:relay-refuses-barred @MM1SIP-3.2.1.1.4-6
  Scenario: A subscriber who is denied service is refused
    Given the relay denies Alice service for the reason "accounting"
    When Alice registers
    Then the relay answers 403

  @sut:hsp @id:third-party-refused @MM1SIP-3.2.1.1.4-7
  Scenario: The relay's 403 ends at the HSP
    Given Bob has valid credentials
    And the relay denies Alice service for the reason "accounting"
    When Alice registers
    And the relay receives a third-party REGISTER
    Then the HSP stops sending the third-party REGISTER once it is answered
    And Alice gets one final response to the REGISTER, a 200

  @sut:relay @id:relay-lets-registration-lapse @slow @MM1SIP-3.2.1.1.4-3
  Scenario: A user whose registration has run out gets no notification
    Given Alice is online
    And the HSP grants only a few seconds
    And Bob is online
    And the time granted passes
    When Alice submits a small MM to Bob
    Then Bob receives no notification
