@sut:push-receiver
Feature: 7.3.3.2.2 MSRP at the push receiver

  Background:
    Given Alice is registered for push
    And Alice has accepted a session

  @id:msrp-success-reported @PUSH-7.3.3.2.2-1
  Scenario: A message that asks for a report gets one
    When a file is sent with Success-Report: "yes"
    Then the push receiver sends a success REPORT

  @id:msrp-success-report-valid @PUSH-7.3.3.2.2-2
  Scenario: The reports are on the whole message
    When a file is sent with Success-Report: "yes"
    Then its success REPORTs cover every byte
    And each success REPORT is valid, and is on the message that was sent

  @id:msrp-success-not-reported @PUSH-7.3.3.2.2-3
  Scenario Outline: No report follows when <sending>
    When <sending>
    Then the push receiver sends no success REPORT

    Examples:
      | case   | sending                                  |
      | absent | a file is sent                           |
      | no     | a file is sent with Success-Report: "no" |
