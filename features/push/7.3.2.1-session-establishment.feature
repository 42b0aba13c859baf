@sut:push-sender
Feature: 7.3.2.1 The push sender sets up a session

  @id:session-invite-sent @PUSH-7.3.2.1-14
  Scenario: The INVITE goes by way of the core
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file
    Then the push sender sends an INVITE to the HSP

  @id:session-invite @PUSH-7.3.2.1-1 @PUSH-7.3.2.1-3 @PUSH-7.3.2.1-4 @PUSH-7.3.2.1-5 @PUSH-7.3.2.1-6 @PUSH-7.3.2.1-7
  @PUSH-7.3.2.1-8 @PUSH-7.3.2.1-9 @PUSH-7.3.2.1-10 @PUSH-7.3.2.1-11
  Scenario: The INVITE names the receiver, asks for a timer and has an offer
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file
    Then its INVITE is well-formed, with a Contact
    And its INVITE names the application in Accept-Contact
    And its INVITE lists the methods of a session in Allow
    And its INVITE lists timer in Supported
    And its INVITE has Session-Expires with refresher=uac
    And the Request-URI of its INVITE names the receiver
    And its offer is valid SDP
    And each stream of its offer is valid for MSRP
    And each stream of its offer is sendonly
    And its offer describes the file with a=file-selector

  @id:session-ack @PUSH-7.3.2.1-2
  Scenario Outline: The final response is acknowledged when the terminal <does>
    Given Alice has a terminal that <does>
    When the push sender is asked to push Alice a file
    Then the push sender acknowledges the final response
    And its ACK is well-formed

    Examples:
      | case    | does                |
      | success | takes sessions      |
      | failure | refuses the session |

  @id:session-stream-per-file @PUSH-7.3.2.1-12
  Scenario: Each of several files has a stream
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice 2 files
    And the session is set up
    Then each file has an m= line of its own

  @id:session-to-gruu @PUSH-7.3.2.1-13 @needs:msrp
  Scenario: A GRUU picks one terminal
    Given Alice has a terminal that takes sessions, and has a GRUU
    When the push sender is asked to push Alice a file at the GRUU of her terminal
    Then the Request-URI of its INVITE is the terminal's GRUU

  @id:session-contact-kept @PUSH-7.3.2.1-16
  Scenario: The Contact of the 200 is the session's identity
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file
    And the session is set up
    Then its requests within the session go to the Contact of the 200

  @id:session-sender-refreshes @PUSH-7.3.2.1-17 @PUSH-7.3.2.1-15 @slow
  Scenario: A session that outlasts its interval is refreshed, by a method that the receiver allows
    Given Alice has a terminal that grants 90 seconds, does not allow UPDATE, and is slow over file 1
    When the push sender is asked to push Alice a file, and have it confirmed
    Then the push sender refreshes the session before it expires
    And it uses no method that the 200 left out of Allow

  # Every file holds what looks like an end line, followed by what looks like another frame.
  @id:session-content-sent @PUSH-7.3.2.1-18
  Scenario: The content follows in valid SEND requests
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file
    And the session is set up
    Then the content arrives unchanged over MSRP
    And each SEND is valid, and goes to the a=path of the answer

  @id:session-streams-closed @PUSH-7.3.2.1-19
  Scenario: The stream of each file is closed after it
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice 2 files
    And the content is delivered
    Then the push sender closes each stream, by port 0 or by BYE
