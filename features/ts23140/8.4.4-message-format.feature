Feature: TS 23.140 8.4.4, the message format on MM4

  @sut:relay @id:mm4-format-of-mm @MMS-8.4.4-1 @MMS-8.4.4-2 @MMS-8.4.4-3 @MMS-8.4.4-4
  Scenario: An MM is one multipart mail
    Given Alice is online
    When Alice has sent a presentation to Erin
    Then one mail holds all parts of the MM
    And the mail is a MIME multipart
    And the mail and each of its parts has a standard MIME type
    And the MM's information elements are header fields, not text in the body

  @sut:relay @id:mm4-format-of-response @MMS-8.4.4-5 @MMS-8.4.4-6 @MMS-8.4.4-7
  Scenario: A response is one mail of plain text
    Given Bob is online
    When the relay has responded to an MM from Erin to Bob
    Then the response or report is a mail of its own
    And the response or report has the type text/plain
    And the information elements of the response or report are header fields
