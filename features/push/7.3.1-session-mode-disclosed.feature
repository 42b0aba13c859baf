@sut:push-receiver
Feature: 7.3.1 The push receiver discloses session mode

  @id:session-mode-published @PUSH-7.3.1-2
  Scenario: The User Agent Profile discloses session mode
    Given Alice is registered for push
    Then Alice's User Agent Profile declares "msrp"

  @id:session-mode-registered @PUSH-7.3.1-3
  Scenario: The registration discloses session mode
    When Alice's receiver is switched on
    Then its Contact lists INVITE among its methods

  @id:session-relay-published @PUSH-7.3.1.3-2 @needs:msrp
  Scenario: The User Agent Profile discloses the use of relays
    Given Alice is registered for push
    Then Alice's User Agent Profile declares "msrp-relay"
