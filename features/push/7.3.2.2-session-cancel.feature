@sut:push-sender
Feature: 7.3.2.2 The push sender cancels a session

  @id:session-cancelled @PUSH-7.3.2.2-1
  Scenario: An INVITE that has no final response is withdrawn with CANCEL
    Given Alice has a terminal that rings, and never answers
    When the push sender is asked to push Alice a file
    And the push sender is told to withdraw the push to Alice once it rings
    Then the push sender sends CANCEL
    And its CANCEL matches the INVITE, and follows a provisional response
