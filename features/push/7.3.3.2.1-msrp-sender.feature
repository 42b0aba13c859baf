@sut:push-sender
Feature: 7.3.3.2.1 MSRP at the push sender

  @id:msrp-disposition @PUSH-7.3.3.2.1-1 @PUSH-7.3.3.2.1-3
  Scenario: Content is described
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file with a description
    And the content is delivered
    Then multimedia content has a Content-Disposition
    And the content has a Content-Description

  @id:msrp-attachment @PUSH-7.3.3.2.1-2
  Scenario: Content that is not to be rendered is an attachment
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file that is not to be rendered
    And the content is delivered
    Then its Content-Disposition is attachment

  @id:msrp-report-asked-for @PUSH-7.3.3.2.1-4
  Scenario: The sender asks for confirmation
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file, and have it confirmed
    And the content is delivered
    Then its SEND has Success-Report: yes

  @id:msrp-closed-when-confirmed @PUSH-7.3.3.2.1-5
  Scenario: The session stays until the last chunk is confirmed
    Given Alice has a terminal that pauses before each MSRP response
    When the push sender is asked to push Alice a file
    And the content is delivered
    Then the push sender closes the stream only after the last chunk is confirmed

  @id:msrp-failure-made-known @PUSH-7.3.3.2.1-6
  Scenario: A failure response leads to a notification
    Given Alice has a terminal that refuses each chunk with 403
    When the push sender is asked to push Alice a file, and have it confirmed
    Then the push sender makes the failure of its push to Alice known

  @id:msrp-failure-not-reported @PUSH-7.3.3.2.1-7
  Scenario: A failure that nobody has asked to hear of leads to no REPORT
    Given Alice has a terminal that refuses each chunk with 403
    When the push sender is asked to push Alice a file, and ask for no failure reports
    Then the push sender sends no REPORT
