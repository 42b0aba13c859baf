Feature: 6 What the agents do

  @sut:push-receiver @id:push-receiver-speaks-sip @PUSH-6.2-1
  Scenario: The receiver signals with the SIP/IP Core
    When Alice's receiver is switched on
    Then the HSP receives a REGISTER
    And all that it sends the HSP is SIP

  @sut:push-sender @id:push-sender-speaks-sip @PUSH-6.1-1
  Scenario: The sender signals with the SIP/IP Core
    Given Alice is registered for push
    When the push sender pushes a short text to Alice by any method
    Then all that it sends the HSP is SIP

  @sut:push-sender @id:push-no-message-for-session-receiver @PUSH-6.1-2 @needs:page-mode
  Scenario: A receiver that takes no MESSAGE is sent none, also after a push to another user
    Given Alice is registered for push
    And Bob is registered for push
    And the push sender knows that Alice's receiver takes only the method "INVITE"
    And the push sender knows that Bob's receiver takes only the method "MESSAGE"
    And the push sender pushes a short text to Bob by any method
    When the push sender is asked to push 20 bytes to Alice
    Then the HSP receives no request with the method "MESSAGE"

  @sut:push-sender @id:push-no-invite-for-page-receiver @PUSH-6.1-2 @needs:msrp
  Scenario: A receiver that takes no INVITE is sent none, however large the content
    Given Alice is registered for push
    And the push sender knows that Alice's receiver takes only the method "MESSAGE"
    When the push sender is asked to push 5000 bytes to Alice
    Then the HSP receives no request with the method "INVITE"

  @sut:push-sender @id:push-status-of-success @PUSH-6.1-3
  Scenario: The initiator learns that a push was accepted
    Given Alice is registered for push
    When the push sender pushes a short text to Alice by any method
    And something has reached Alice's terminal
    Then the push sender reports the outcome "accepted" for Alice

  @sut:push-sender @id:push-status-of-session @PUSH-6.1-3 @needs:msrp @needs:no-page-mode
  Scenario: So it does from a sender that has session mode alone
    Given Alice is registered for push
    When the push sender pushes a short text to Alice by any method
    And something has reached Alice's terminal
    Then the push sender reports the outcome "accepted" for Alice

  @sut:push-sender @id:push-status-of-failure @PUSH-6.1-3
  Scenario: The initiator learns that a push was not accepted
    Given Alice is registered for push
    And the HSP answers pushes to Alice with 404
    When the push sender pushes a short text to Alice by any method
    Then the push sender reports a failure for Alice
