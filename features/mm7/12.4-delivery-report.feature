Feature: MM7 12.4, delivery reports to a VASP

  @sut:relay @id:mm7-delivery-report-on-retrieval @MM7-12.4.1-1
  Scenario: The VASP hears that its MM has been retrieved
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DeliveryReport: true"
    When Bob retrieves it at once
    Then the VASP receives a DeliveryReportReq

  @sut:relay @id:mm7-delivery-report-per-recipient @MM7-12.4.1-1
  Scenario: It hears of each recipient, also of one who rejects the MM
    Given Bob and Carol are online
    And the VASP has submitted an MM to Bob and Carol with "DeliveryReport: true"
    When Bob retrieves it at once
    And Carol answers the notification with "X-Mms-Status: Rejected"
    Then the VASP receives a DeliveryReportReq with "Recipient: {Bob}"
    And the VASP receives a DeliveryReportReq with "Recipient: {Carol}"

  @sut:relay @id:mm7-delivery-report-unasked @MM7-12.4.1-2
  Scenario: A VASP that wants no report gets none
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DeliveryReport: false"
    When Bob retrieves it at once
    Then the VASP receives no DeliveryReportReq

  @sut:relay @id:mm7-delivery-report-elements @MM7-12.4.4-1 @MM7-12.4.4-2 @MM7-12.4.4-3 @MM7-12.4.4-4 @MM7-12.4.4-5
  Scenario: The elements of a DeliveryReportReq
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DeliveryReport: true"
    When Bob retrieves it at once
    And the VASP receives a DeliveryReportReq
    Then the report to the VASP has the MessageID of the MM
    And the report to the VASP names the recipient of the MM
    And the report to the VASP names the VASP as the sender
    And the report to the VASP is dated when the MM was handled
    And the MMStatus agrees with what the recipient did

  @sut:vasp @id:vasp-takes-delivery-report @MM7-12.4.1-3
  Scenario Outline: The VASP accepts a report on its MM
    Given the relay has answered the VASP's submission of an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When the relay sends a DeliveryReportReq from Bob to the VASP with "MMStatus: <status>"
    Then the VASP accepts the request

    Examples:
      | status    |
      | Retrieved |
      | Expired   |

  @sut:vasp @id:vasp-refuses-delivery-report @MM7-12.4.2-1
  Scenario: The VASP refuses a report on an MM that it does not know
    Given the relay has answered the VASP's submission of an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When the relay sends a DeliveryReportReq from Bob to the VASP with "MessageID: no-such-message"
    Then the VASP refuses the request
