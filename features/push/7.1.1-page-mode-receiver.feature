@sut:push-receiver
Feature: 7.1.1 Page mode at the push receiver

  @id:push-content-handed-on @PUSH-7.1.1-5
  Scenario: Content in the body of a MESSAGE reaches the application
    Given Alice is registered for push
    When a short text is pushed to Alice
    Then Alice's application receives the content unchanged
