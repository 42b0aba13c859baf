Feature: RFC 4356 2.1.4, 2.1.4.2 and 2.1.4.4, what a relay makes of DSNs and MDNs

  Background:
    Given Alice is online

  @sut:relay @id:mm3-mail-refused @MM3-2.1.4-1
  Scenario: The sender learns that the mail server has refused her MM
    Given Bob is online
    And an MM gets from Alice to Bob with "X-Mms-Delivery-Report: Yes"
    And Alice receives a delivery report
    And Grace's mailbox is closed
    When Alice submits an MM to Grace with "X-Mms-Delivery-Report: Yes"
    Then Alice is told that the MM could not be delivered

  @sut:relay @id:mm3-dsn-becomes-report @MM3-2.1.4.2-1
  Scenario: A DSN becomes a delivery report
    Given Bob is online
    And an MM gets from Alice to Bob with "X-Mms-Delivery-Report: Yes"
    And Alice receives a delivery report
    And Alice has sent an MM to Grace with "X-Mms-Delivery-Report: Yes"
    When the mail server reports "failed" for Grace
    Then that reaches Alice as a delivery report

  @sut:relay @id:mm3-table-5 @MM3-2.1.4.2-2 @MM3-2.1.4.2-3 @MM3-2.1.4.2-4 @MM3-2.1.4.2-7
  Scenario Outline: Table 5, the delivery report
    Given Alice has sent an MM to Grace with "X-Mms-Delivery-Report: Yes"
    When the mail server reports "<action>" for Grace
    And that has reached Alice as a delivery report
    Then the delivery report on the DSN has the Message ID of the MM
    And the delivery report names the DSN's original recipient
    And the status of the delivery report is the DSN's action
    And the delivery report has the date of the DSN

    Examples:
      | action    |
      | delivered |
      | failed    |
      | relayed   |

  @sut:relay @id:mm3-dsn-from-alias @MM3-2.1.4.2-3
  Scenario: The report names the address that the sender wrote to
    Given Alice has sent an MM to Grace with "X-Mms-Delivery-Report: Yes"
    When the mail server reports "delivered" for Grace under another name
    And that has reached Alice as a delivery report
    Then the delivery report names the DSN's original recipient

  @sut:relay @id:mm3-dsn-delayed @MM3-2.1.4.2-5
  Scenario: A delay is not reported
    Given Alice has sent an MM to Grace with "X-Mms-Delivery-Report: Yes"
    When the mail server reports "delayed" for Grace
    Then Alice receives no delivery report

  @sut:relay @id:mm3-dsn-on-two @MM3-2.1.4.2-6
  Scenario: One DSN on two recipients becomes two reports
    Given Alice has sent an MM to Grace and Heidi with "X-Mms-Delivery-Report: Yes"
    When the mail server reports "failed" for Grace and Heidi
    And that has reached Alice as a delivery report
    Then Alice is told of each of Grace and Heidi in a delivery report

  @sut:relay @id:mm3-mdn-becomes-report @MM3-2.1.4.4-1
  Scenario: An MDN becomes a read report
    Given Bob is online
    And an MM gets from Alice to Bob with "X-Mms-Read-Report: Yes"
    And Bob reads it
    And Alice receives a read report
    And Alice has sent an MM to Grace with "X-Mms-Read-Report: Yes"
    When Grace's mail program reports "displayed"
    Then that reaches Alice as a read report

  @sut:relay @id:mm3-table-7 @MM3-2.1.4.4-2 @MM3-2.1.4.4-3 @MM3-2.1.4.4-4 @MM3-2.1.4.4-5
  Scenario Outline: Table 7, the read report
    Given Alice has sent an MM to Grace with "X-Mms-Read-Report: Yes"
    When Grace's mail program reports "<disposition>"
    And that has reached Alice as a read report
    Then the read report on the MDN has the Message ID of the MM
    And the read report is from the MDN's final recipient, and to the MM's sender
    And the read status is the MDN's disposition
    And the read report has the date of the MDN

    Examples:
      | disposition |
      | displayed   |
      | deleted     |
      | denied      |
