Feature: TS 23.140 8.1.7, delivery report
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:delivery-reported @MMS-8.1.7-1
  Scenario: The sender gets the report that she asked for
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob retrieves it at once
    Then Alice receives a delivery report

  @sut:relay @id:each-delivery-reported @MMS-8.1.7-1
  Scenario: She gets one for each recipient
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob and Carol with "X-Mms-Delivery-Report: Yes"
    When Bob retrieves it at once
    And Carol retrieves it at once
    Then Alice receives 2 delivery reports

  @sut:relay @id:deferred-delivery-reported @MMS-8.1.7-1
  Scenario: She also gets one after a deferred retrieval
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    And Bob answers the notification with "X-Mms-Status: Deferred"
    When Bob retrieves it
    And Bob acknowledges it with "X-Mms-Report-Allowed: Yes"
    Then Alice receives a delivery report

  @sut:relay @id:delivery-report-declined @MMS-8.1.7-2
  Scenario: A sender who declines a report gets none
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: No"
    When Bob retrieves it at once
    Then Alice receives no delivery report

  @sut:relay @id:delivery-report-elements @MMS-8.1.7-3 @MMS-8.1.7-4 @MMS-8.1.7-5 @MMS-8.1.7-6
  Scenario: The report says what became of which MM, at whom and when
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob retrieves it at once
    And Alice has had a delivery report
    Then the report has the Message ID of the MM
    And the delivery report names the recipient whom it concerns
    And the status in the delivery report agrees with what the recipient did
    And the delivery report is dated when the MM was handled

  # The first MM shows that the relay reports at all.
  @sut:relay @id:delivery-report-refused @MMS-8.1.7-7
  Scenario: The recipient can keep the report from being sent
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    And Bob retrieves it at once
    And Alice has had a delivery report
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob retrieves it
    And Bob answers the notification with "X-Mms-Report-Allowed: No"
    Then Alice receives no delivery report

  @sut:relay @id:rejection-reported @MMS-8.1.7-8
  Scenario: The sender learns that the recipient has rejected the MM
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob answers the notification with "X-Mms-Status: Rejected"
    Then Alice receives a delivery report with "X-Mms-Status: Rejected"

  @sut:relay @id:expiry-reported @MMS-8.1.7-9 @slow
  Scenario: The sender learns that the MM has expired
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes" and "X-Mms-Expiry: 4"
    When the MM expires
    Then Alice is told in a delivery report that the MM has expired

  @sut:ua @id:delivery-report-tolerated @MMS-8.1.7-10
  Scenario: The UA goes on after a delivery report
    Given Alice is online
    When the relay sends Alice a delivery report from Erin
    And the relay notifies Alice of an MM from Erin
    Then the UA fetches or defers the MM
