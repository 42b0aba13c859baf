Feature: X.S0016-312 3.2.7, delivery reports

  @sut:relay @id:delivery-report-message @MM1SIP-3.2.7-1 @MM1SIP-3.2.7.2-2 @MM1SIP-3.2.7.2-3
  Scenario: The sender who asks gets a delivery report in a MESSAGE
    Given Alice and Bob are online
    And Alice has sent a small MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob receives the MM
    Then Alice receives a delivery report
    And its payload has the type application/vnd.wap.mms-message
    And its payload is a valid m-delivery-ind with the Message ID of the confirmation

  @sut:relay @id:delivery-report-unasked @MM1SIP-3.2.7-2
  Scenario Outline: The sender who does not ask gets none
    Given Alice and Bob are online
    And Alice has sent a small MM to Bob with "<header>"
    When Bob receives the MM
    Then Alice receives no delivery report

    Examples:
      | case   | header                    |
      | no     | X-Mms-Delivery-Report: No |
      | silent | X-Mms-Delivery-Report:    |

  @sut:relay @id:delivery-report-refused-in-response @MM1SIP-3.2.7-3
  Scenario: The recipient forbids the report in the notification response
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    And Bob retrieves it
    When Bob answers the notification with "X-Mms-Report-Allowed: No"
    Then Alice receives no delivery report

  @sut:relay @id:delivery-report-refused-in-acknowledgement @MM1SIP-3.2.7-4
  Scenario: The recipient forbids the report in the acknowledgement
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    And Bob answers the notification with "X-Mms-Status: Deferred"
    And Bob retrieves it
    When Bob acknowledges it with "X-Mms-Report-Allowed: No"
    Then Alice receives no delivery report of the retrieval

  @sut:relay @id:delivery-report-per-recipient @MM1SIP-3.2.7-5
  Scenario: Each recipient has a report of its own
    Given Alice, Bob and Carol are online
    And Alice has sent a small MM to Bob and Carol with "X-Mms-Delivery-Report: Yes"
    When Bob receives the MM
    And Alice receives a delivery report
    And Carol receives the MM
    Then Alice receives a delivery report with "To: {Bob}"
    And Alice receives a delivery report with "To: {Carol}"

  @sut:relay @id:delivery-report-on-rejection @MM1SIP-3.2.7.2-1
  Scenario: An outcome other than retrieval is reported too
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob answers the notification with "X-Mms-Status: Rejected"
    Then Alice receives a delivery report with "X-Mms-Status: Rejected"

  @sut:ua @id:delivery-report-answered @MM1SIP-3.2.7.3-1
  Scenario: The UA answers a delivery report
    Given Alice is online
    When the relay sends Alice a delivery report from Erin
    Then the UA answers the delivery report with a 2xx
