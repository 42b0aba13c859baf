Feature: TS 23.140 8.4.3, routing forward of a read-reply report
  The text of this clause was not available. Its rows rest on what implementations do, so they can only warn.

  @sut:relay @id:mm4-read-report-sent @MMS-8.4.3-1 @MMS-8.4.3-2 @MMS-8.4.3-3 @MMS-8.4.3-4
  Scenario: The originator relay is told that the MM has been read
    Given Bob is online
    And Erin has sent an MM to Bob with "X-Mms-Read-Report: Yes"
    And Bob retrieves it at once
    When Bob reads it
    Then the foreign relay receives an MM4_read_reply_report.REQ
    And the MM4_read_reply_report.REQ has a version, its type, a transaction id, a Date and the MM's X-Mms-Message-ID
    And the MM4_read_reply_report.REQ is From the MM's recipient and To its sender
    And the MM4_read_reply_report.REQ says what the recipient did with the MM

  @sut:relay @id:mm4-read-report-answered @MMS-8.4.3-5 @MMS-8.4.3-6
  Scenario: A report that asks for a response gets one
    Given Alice is online
    And Alice has sent an MM to Erin with "X-Mms-Read-Report: Yes"
    When the foreign relay sends an MM4_read_reply_report.REQ from Erin with "X-Mms-Ack-Request: Yes"
    Then the foreign relay receives an MM4_read_reply_report.RES
    And the MM4_read_reply_report.RES has a version, its type, a status and the two ids of its request

  @sut:relay @id:mm4-read-report-passed-on @MMS-8.4.3-7
  Scenario: A report reaches the sender with its status
    Given Alice is online
    And Alice has sent an MM to Erin with "X-Mms-Read-Report: Yes"
    When the foreign relay sends an MM4_read_reply_report.REQ from Erin with "X-Mms-Read-Status: Read"
    Then Alice receives a read report with "X-Mms-Read-Status: Read"
