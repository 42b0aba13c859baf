Feature: 8.1 How the sender learns of a registration

  @sut:hsp @id:push-third-party-register @PUSH-8.1-1 @optional
  Scenario: The HSP sends the sender a third-party REGISTER
    When Alice is registered for push
    Then the push sender receives a third-party REGISTER for Alice

  @sut:hsp @id:push-filter-criteria @PUSH-F.1.2-1 @optional
  Scenario: Only a REGISTER that shows SIP Push support triggers it
    When Alice is registered for push
    Then the push sender receives a third-party REGISTER for Alice
    When Bob registers a terminal that has no push application
    Then the push sender receives no third-party REGISTER for Bob

  @sut:hsp @id:push-notify-follows @RFC3265-3.1.6.2-1
  Scenario: A NOTIFY confirms a subscription, before or after the 200
    Given Alice is registered for push
    When the push sender subscribes to Alice's reg event
    Then the push sender receives a NOTIFY in that dialog

  @sut:hsp @id:push-notify-lists-contact @RFC3680-4.5-1
  Scenario: The NOTIFY gives the state of the registration
    Given Alice is registered for push
    When the push sender subscribes to Alice's reg event
    Then the NOTIFY lists Alice's terminal as active

  @sut:push-sender @id:push-registration-followed @PUSH-G.2-3
  Scenario: The sender answers the third-party REGISTER, or subscribes
    When Alice is registered for push
    Then the push sender follows Alice's registration

  @sut:push-sender @id:push-subscribes @PUSH-8.1-2 @optional
  Scenario: The sender subscribes to the reg event package
    Given Alice is registered for push
    When the push sender is to watch Alice's registration
    Then the push sender subscribes to Alice's reg event

  @sut:push-sender @id:push-notify-before-200 @RFC3265-3.1.4.4-1
  Scenario: A NOTIFY that overtakes the response to the SUBSCRIBE is accepted
    Given the HSP sends its first NOTIFY on Alice before it answers the SUBSCRIBE
    And Alice is registered for push
    When the push sender is to watch Alice's registration
    Then the push sender answers the NOTIFY with a 2xx
