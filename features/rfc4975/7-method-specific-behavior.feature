Feature: 7 Requests and responses of MSRP

  @sut:push-sender @id:msrp-report-unanswered-sender @RFC4975-7.1.2-1
  Scenario: The sender does not answer a REPORT
    Given Alice has a terminal that follows each message with a failure REPORT
    When the push sender is asked to push Alice a file, and have it confirmed
    And the content is delivered
    Then the push sender does not answer the REPORT

  @sut:push-receiver @id:msrp-report-unanswered-receiver @RFC4975-7.1.2-2
  Scenario: The receiver does not answer a REPORT
    Given Alice is registered for push
    And Alice has accepted a session
    When a REPORT is sent between the chunks of a file
    Then the push receiver does not answer the REPORT

  @sut:push-receiver @id:msrp-no-such-session @RFC4975-7.3-1
  Scenario: A SEND for no session gets 481
    Given Alice is registered for push
    And Alice has accepted a session
    When a SEND names a session that does not exist
    Then the push receiver refuses the SEND with 481

  @sut:push-receiver @id:msrp-type-unsupported @RFC4975-7.3.1-1
  Scenario: A SEND of an unsupported type gets 415
    Given Alice is registered for push
    And Alice has accepted a session
    When a SEND has the Content-Type "x-mmspec/unheard-of"
    Then the push receiver refuses the SEND with 415
