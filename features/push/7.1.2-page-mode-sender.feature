@sut:push-sender
Feature: 7.1.2 Page mode at the push sender

  @id:push-inline @PUSH-7.1.2-8 @PUSH-7.1.2-4
  Scenario: Short content travels in the body of a MESSAGE
    Given Alice is registered for push
    When the push sender is asked to push a short text to Alice
    Then Alice's terminal receives the content unchanged
    And its MESSAGE has at most 1300 bytes
