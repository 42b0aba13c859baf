Feature: MM7 12.8.2, 12.8.4 and 12.8.5, the binding to HTTP

  @sut:relay @id:mm7-http-request @MM7-12.8.2-1 @MM7-12.8.4-1 @MM7-12.8.5-1
  Scenario: The HTTP requests of the relay
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DeliveryReport: true"
    When Bob retrieves it at once
    And the VASP receives a DeliveryReportReq
    Then the MM7 request is an HTTP POST
    And its SOAPAction is the empty string
    And its Host header names the receiver

  @sut:relay @id:mm7-attachment @MM7-12.8.2-5 @MM7-12.8.2-7 @MM7-12.8.2-9
  Scenario: The attachments of the relay
    Given Alice is online
    When Alice submits an MM to the VASP
    And the VASP receives a DeliverReq
    Then a message with an attachment is a well-formed multipart/related
    And the envelope is the first part, and start names it
    And the attachment has a type, and Content refers to its Content-ID

  @sut:vasp @id:vasp-http-request @MM7-12.8.2-2 @MM7-12.8.4-2 @MM7-12.8.5-2
  Scenario: The HTTP requests of the VASP
    Given the relay has answered the VASP's submission of an MM to Bob with "X-Mms-Priority: High"
    Then the MM7 request is an HTTP POST
    And its SOAPAction is the empty string
    And its Host header names the receiver

  @sut:vasp @id:vasp-attachment @MM7-12.8.2-6 @MM7-12.8.2-8 @MM7-12.8.2-10
  Scenario: The attachments of the VASP
    Given the relay has answered the VASP's submission of an MM to Bob with "X-Mms-Priority: High"
    Then a message with an attachment is a well-formed multipart/related
    And the envelope is the first part, and start names it
    And the attachment has a type, and Content refers to its Content-ID
