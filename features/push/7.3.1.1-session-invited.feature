@sut:push-receiver
Feature: 7.3.1.1 The push receiver is invited to a session

  Background:
    Given Alice is registered for push

  @id:session-taken @PUSH-7.3.1-1
  Scenario: A push can come by INVITE and MSRP
    When Alice has accepted a session
    And a file is sent
    Then the push receiver answers each SEND

  @id:session-type-unsupported @PUSH-7.3.1.1-1
  Scenario: An offer of no supported type is refused
    When Alice is invited to a session for content of the type "x-mmspec/unheard-of"
    Then the push receiver answers the INVITE with 488

  @id:session-turned-down @PUSH-7.3.1.1-2 @optional
  Scenario: A receiver that is short of resources turns the INVITE down
    Given Alice's receiver is to turn the next session down for lack of resources
    When Alice is invited to a session
    Then the push receiver answers the INVITE with a failure

  @id:session-application @PUSH-7.3.1.1-4
  Scenario: The identifier in the INVITE picks the application
    When Alice has accepted a session for the second application
    And a file is sent
    Then the application that the INVITE names receives Alice's file

  @id:session-file-selectors @PUSH-7.3.1.1-5
  Scenario: The answer to an offer of files shows which are taken
    When Alice is invited to a session for 2 files that file selectors describe
    Then its answer shows which of the files it takes

  @id:session-files-taken @PUSH-7.3.1.1-17
  Scenario: Each stream that the answer accepts takes its file
    Given Alice is invited to a session for 2 files that file selectors describe
    When each file that was accepted is sent
    Then the push receiver answers each SEND

  @id:session-answer @PUSH-7.3.1.1-11 @PUSH-7.3.1.1-6 @PUSH-7.3.1.1-7 @PUSH-7.3.1.1-8 @PUSH-7.3.1.1-9 @PUSH-7.3.1.1-10
  @PUSH-7.3.1.1-12 @PUSH-7.3.1.1-13 @PUSH-7.3.1.1-16
  Scenario: The 200 has an answer, a timer and the way back
    When Alice has accepted a session
    Then its 200 is well-formed, and keeps Via and Record-Route
    And its answer is valid SDP, with an m= line for each one offered
    And each stream that it accepts is valid for MSRP
    And each stream that it accepts is recvonly
    And its answer has a=max-size
    And its 200 names an application in Accept-Contact
    And its 200 lists timer in Require
    And its 200 has a Session-Expires that suits the INVITE
    And its 200 lists the methods of a session in Allow

  @id:session-accepted @PUSH-7.3.1.1-11
  Scenario: An acceptable INVITE gets 200 by way of the core
    When Alice is invited to a session
    Then the push receiver accepts the session

  @id:session-refresh-answered @PUSH-7.3.1.1-14
  Scenario: The 200 to a re-INVITE has a timer too
    Given Alice has accepted a session
    When the push sender refreshes the session with a re-INVITE
    Then its 200 to a re-INVITE has Session-Expires

  @id:session-stream-closed @PUSH-7.3.1.1-6
  Scenario: A stream that is offered with port 0 is answered with port 0
    Given Alice has accepted a session
    When the push sender closes the first stream with a re-INVITE
    Then its answer is valid SDP, with an m= line for each one offered

  @id:session-refresher-kept @PUSH-7.3.1.1-13
  Scenario: The receiver keeps the refresher that the INVITE chose
    When Alice has accepted a session of 90 seconds that the receiver is to refresh
    Then its 200 has a Session-Expires that suits the INVITE

  @id:session-receiver-refreshes @PUSH-7.3.1.1-15 @PUSH-7.3.1.1-3 @slow
  Scenario: As the refresher, the receiver refreshes in time, at the sender's Contact
    When Alice has accepted a session of 90 seconds that the receiver is to refresh
    Then the push receiver refreshes the session before it expires
    And its requests within the session go to the Contact of the INVITE

  @id:session-receiver-gives-up @PUSH-7.3.1.1-15 @slow
  Scenario: A session that the sender does not refresh is ended
    When Alice has accepted a session of 90 seconds that the sender is to refresh
    Then the push receiver ends the session when no refresh comes

  @id:session-sends-answered @PUSH-7.3.1.1-17
  Scenario: Each SEND gets 200
    Given Alice has accepted a session
    When a file is sent
    Then the push receiver answers each SEND
    And it answers a valid SEND with 200, unless Failure-Report asks for none

  @id:session-sends-unanswered @PUSH-7.3.1.1-17
  Scenario Outline: A SEND with Failure-Report: <value> gets no 200
    Given Alice has accepted a session
    When a file is sent with Failure-Report: "<value>"
    Then the push receiver answers no SEND

    Examples:
      | value   |
      | no      |
      | partial |

  # Every file holds what looks like an end line, followed by what looks like another frame.
  @id:session-reassembly @PUSH-7.3.1.1-18
  Scenario Outline: The application gets the whole content when <sending>
    Given Alice has accepted a session
    When <sending>
    Then Alice's application receives each file whole

    Examples:
      | case        | sending                                              |
      | chunks      | a file is sent                                       |
      | one-chunk   | a file of 70000 bytes is sent in chunks of 70000     |
      | tiny-chunks | a file of 9 bytes is sent in chunks of 4             |
      | unsized     | a file is sent without stating its size              |
      | cpim        | a file is sent in message/cpim                       |
      | disordered  | a file is sent with its last chunk before the others |
      | interleaved | two files are sent with their chunks interleaved     |
      | aborted     | a file is sent after one that was aborted            |
