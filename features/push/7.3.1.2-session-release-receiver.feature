@sut:push-receiver
Feature: 7.3.1.2 Session release at the push receiver

  Background:
    Given Alice is registered for push
    And Alice has accepted a session
    And a file is sent

  @id:session-bye-answered @PUSH-7.3.1.2-1
  Scenario: A BYE gets 200
    When the push sender ends the session with BYE
    Then the push receiver answers the BYE with 200
    And its 200 to a BYE is well-formed

  @id:session-bye-answer-path @PUSH-7.3.1.2-2
  Scenario: The 200 goes back the way that the BYE came
    When the push sender ends the session with BYE
    Then its 200 to a BYE has the Via path of the request

  @id:session-freed @PUSH-7.3.1.2-3
  Scenario: The MSRP session ends with the SIP session
    When the push sender ends the session with BYE
    Then the push receiver has closed the connection, or refuses a further SEND
