@sut:push-sender
Feature: 7.3 Session mode

  Background:
    Given Alice has a terminal that takes sessions

  @id:session-for-large-content @PUSH-7.3-1
  Scenario: Content that is too large for a MESSAGE gets a session
    When the push sender is asked to push Alice a file of 20000 bytes, by any method
    Then the push sender sets up a session, unless it sends a reference

  @id:session-closed-by-sender @PUSH-7.3-2
  Scenario: The sender closes the session by itself
    When the push sender is asked to push Alice a file
    And the content is delivered
    Then the push sender closes each stream, by port 0 or by BYE
