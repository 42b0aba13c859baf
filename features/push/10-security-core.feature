@sut:hsp @needs:sip-push
Feature: 10 Security at the SIP/IP Core

  @id:push-core-passes-on
  Scenario: A push from the sender reaches the terminal
    Given Alice is registered for push
    When a short text is pushed to Alice
    Then Alice's terminal receives the content unchanged
