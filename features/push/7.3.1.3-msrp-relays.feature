Feature: 7.3.1.3 and 7.3.2.4 MSRP relays

  @sut:push-receiver @id:session-receiver-relay @PUSH-7.3.1.3-1 @needs:msrp
  Scenario: A push reaches the receiver through its relay
    Given Alice is registered for push
    When Alice has accepted a session
    Then the a=path of its answer leads through a relay
    When a file is sent with Success-Report: "yes"
    Then its success REPORTs cover every byte

  @sut:push-sender @id:session-sender-relay @PUSH-7.3.2.4-1 @needs:msrp
  Scenario: A push leaves the sender through its relay
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file, and have it confirmed
    And the session is set up
    Then the a=path of its offer leads through a relay
    And the content arrives unchanged over MSRP
