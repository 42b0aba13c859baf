Feature: TS 23.140 8.4.2, routing forward of a delivery report
  The text of this clause was not available. Its rows rest on what implementations do, so they can only warn.

  @sut:relay @id:mm4-delivery-report-sent @MMS-8.4.2-1 @MMS-8.4.2-2 @MMS-8.4.2-3 @MMS-8.4.2-4
  Scenario: The originator relay is told that the MM has been retrieved
    Given Bob is online
    And Erin has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob retrieves it at once
    Then the foreign relay receives an MM4_delivery_report.REQ
    And the MM4_delivery_report.REQ has a version, its type, a transaction id, a Date and the MM's X-Mms-Message-ID
    And the MM4_delivery_report.REQ is From the MM's recipient and To its sender
    And the MM4_delivery_report.REQ says what the recipient did with the MM

  @sut:relay @id:mm4-rejection-reported @MMS-8.4.2-1 @MMS-8.4.2-4
  Scenario: The originator relay is told that the MM has been rejected
    Given Bob is online
    And Erin has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob answers the notification with "X-Mms-Status: Rejected"
    Then the foreign relay receives an MM4_delivery_report.REQ
    And the MM4_delivery_report.REQ says what the recipient did with the MM

  @sut:relay @id:mm4-no-delivery-report-unasked @MMS-8.4.2-8
  Scenario: No report is sent for an MM that declines one
    Given Bob is online
    And Erin has sent an MM to Bob with "X-Mms-Delivery-Report: No"
    When Bob retrieves it at once
    Then the foreign relay receives no MM4_delivery_report.REQ

  @sut:relay @id:mm4-delivery-report-answered @MMS-8.4.2-5 @MMS-8.4.2-6
  Scenario: A report that asks for a response gets one
    Given Alice is online
    And Alice has sent an MM to Erin with "X-Mms-Delivery-Report: Yes"
    When the foreign relay sends an MM4_delivery_report.REQ from Erin with "X-Mms-Ack-Request: Yes"
    Then the foreign relay receives an MM4_delivery_report.RES
    And the MM4_delivery_report.RES has a version, its type, a status and the two ids of its request

  @sut:relay @id:mm4-delivery-report-passed-on @MMS-8.4.2-7
  Scenario Outline: A report reaches the sender with its status
    Given Alice is online
    And Alice has sent an MM to Erin with "X-Mms-Delivery-Report: Yes"
    When the foreign relay sends an MM4_delivery_report.REQ from Erin with "X-Mms-MM-Status-Code: <status>"
    Then Alice receives a delivery report with "X-Mms-Status: <status>"

    Examples:
      | status    |
      | Retrieved |
      | Expired   |
