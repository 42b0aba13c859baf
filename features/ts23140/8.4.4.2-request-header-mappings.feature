Feature: TS 23.140 8.4.4.2, the header mappings of MM4_forward.REQ

  @sut:relay @id:mm4-table-28 @MMS-8.4.4.2-1 @MMS-8.4.4.2-4 @MMS-8.4.4.2-5 @MMS-8.4.4.2-6
  Scenario: The request has the headers of table 28 that stand for no element
    Given Alice is online
    When Alice has sent an MM to Erin
    Then the MM4_forward.REQ has a Message-ID header
    And the MM4_forward.REQ has a Sender header
    And the Sender of the MM4_forward.REQ is the address in MAIL FROM
    And the MM4_forward.REQ gives a mailbox for the response in X-Mms-Originator-System

  @sut:relay @id:mm4-identity-of-mm @MMS-8.4.4.2-3
  Scenario: The id of the mail is not that of the MM
    Given Bob is online
    And Erin has sent an MM to Bob
    When Bob retrieves it
    Then the retrieved MM is not identified by the mail's Message-ID header

  @sut:relay @id:mm4-response-address @MMS-8.4.4.2-7 @MMS-8.4.4.3-1
  Scenario: The response goes to the originator system, which is neither From nor Sender
    Given Bob is online
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-Originator-System: responses@{domain}"
    And the relay accepts it
    And the foreign relay receives an MM4_forward.RES
    Then the RCPT TO of the MM4_forward.RES is the request's X-Mms-Originator-System
    And the To of the MM4_forward.RES is the request's X-Mms-Originator-System
