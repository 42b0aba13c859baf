# SIP Push has no requirement on the core as the proxy of a session, so only the scenarios have verdicts.
@sut:hsp @needs:sip-push @needs:msrp
Feature: 7.3 Sessions through the SIP/IP Core

  @id:session-core-passes-on
  Scenario: A session is set up, refreshed and ended by the sender
    Given Alice has a terminal that takes sessions
    When Alice is invited to a session
    Then the push sender's request is answered with 200
    And the terminal receives the "ACK"
    When a file is sent with Success-Report: "yes"
    Then Alice's terminal receives each file whole
    When the push sender refreshes the session with a re-INVITE
    Then the push sender's request is answered with 200
    When the push sender ends the session with BYE
    Then the terminal receives the "BYE"
    And the push sender's request is answered with 200

  @id:session-core-passes-back
  Scenario: The terminal can end a session
    Given Alice has a terminal that takes sessions
    And Alice has accepted a session
    When the terminal ends the session with BYE
    Then the push sender receives the "BYE"

  @id:session-core-passes-refusal
  Scenario: A refusal reaches the sender, and is acknowledged
    Given Alice has a terminal that refuses the session
    When Alice is invited to a session
    Then the push sender's request is answered with 403
    And the terminal receives the "ACK"

  @id:session-core-passes-422
  Scenario: The two ends agree on a session interval
    Given Alice has a terminal that takes no session shorter than 3600 seconds
    When Alice is invited to a session
    Then the push sender's request is answered with 200

  @id:session-core-passes-cancel
  Scenario: A CANCEL reaches the terminal
    Given Alice has a terminal that rings, and never answers
    And Alice is invited to a session, and her terminal rings
    When the push sender cancels the INVITE
    Then the terminal receives the "CANCEL"
    And the push sender's request is answered with 487
