@sut:push-sender
Feature: 7.3.2.3 Session release at the push sender

  @id:session-bye-sent @PUSH-7.3.2.3-1
  Scenario: The only file is followed by BYE
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file
    And the content is delivered
    Then the push sender sends BYE
    And its BYE is well-formed

  @id:session-bye-routed @PUSH-7.3.2.3-2 @PUSH-7.3.2.3-3
  Scenario: The BYE goes to the session's identity, by way of the core
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file
    And the content is delivered
    Then its BYE goes to the Contact of the 200
    And its BYE follows the recorded route

  @id:session-done-stream-closed @PUSH-7.3.2.3-4 @slow
  Scenario: A file that is done loses its port while another stream remains
    Given Alice has a terminal that grants 90 seconds, does not allow UPDATE, and is slow over file 2
    When the push sender is asked to push Alice 2 files, and have them confirmed
    Then by the time the timer runs out, a re-INVITE has closed 1 of the streams

  @id:session-done-streams-closed @PUSH-7.3.2.3-5 @slow
  Scenario: Every file that is done loses its port
    Given Alice has a terminal that grants 90 seconds, does not allow UPDATE, and is slow over file 3
    When the push sender is asked to push Alice 3 files, and have them confirmed
    Then by the time the timer runs out, a re-INVITE has closed 2 of the streams

  @id:session-silent-after-bye @PUSH-7.3.2.3-6
  Scenario: The MSRP session ends with the SIP session
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file
    And the content is delivered
    Then the push sender sends nothing more over MSRP after the 200 to its BYE
