Feature: TS 23.140 8.4.1.4, the information elements of routing forward

  @sut:relay @id:mm4-table-20 @MMS-8.4.1.4-1 @MMS-8.4.1.4-2 @MMS-8.4.1.4-3 @MMS-8.4.1.4-4 @MMS-8.4.1.4-5
  @MMS-8.4.1.4-6 @MMS-8.4.1.4-7 @MMS-8.4.1.4-9
  Scenario: The request has the mandatory elements of table 20
    Given Alice is online
    When Alice has sent an MM to Erin
    Then the MM4_forward.REQ has X-Mms-3GPP-MMS-Version
    And the MM4_forward.REQ has X-Mms-Message-Type
    And the MM4_forward.REQ has X-Mms-Transaction-ID
    And the MM4_forward.REQ has X-Mms-Message-ID
    And the MM4_forward.REQ names the recipients that it is routed to
    And the MM4_forward.REQ is From whoever last submitted or forwarded the MM
    And the MM4_forward.REQ has Content-Type
    And the MM4_forward.REQ has the time of the submission or forward in Date

  @sut:relay @id:mm4-every-recipient-routed @MMS-8.4.1.4-5
  Scenario Outline: Each of the other operator's recipients is in an envelope
    Given Alice is online
    When Alice has sent an MM to Erin with "<field>: {Frank}"
    Then the relay passes the MM on to Frank

    Examples:
      | field |
      | To    |
      | Cc    |
      | Bcc   |

  @sut:relay @id:mm4-class @MMS-8.4.1.4-8 @MMS-8.4.4.8-9
  Scenario Outline: The message class is conveyed
    Given Alice is online
    When Alice has sent an MM to Erin with "X-Mms-Message-Class: <class>"
    Then the MM4_forward.REQ has the sender's message class
    And X-Mms-Message-Class is one of the four classes or a quoted string

    Examples:
      | class         |
      | Advertisement |
      | Informational |

  @sut:relay @id:mm4-priority @MMS-8.4.1.4-12 @MMS-8.4.4.8-12
  Scenario Outline: The priority is conveyed
    Given Alice is online
    When Alice has sent an MM to Erin with "X-Mms-Priority: <priority>"
    Then the MM4_forward.REQ has the sender's priority
    And X-Mms-Priority is Low, Normal or High

    Examples:
      | priority |
      | Low      |
      | High     |

  @sut:relay @id:mm4-expiry @MMS-8.4.1.4-10 @MMS-8.4.4.8-10
  Scenario Outline: The time of expiry is conveyed
    Given Alice is online
    When Alice has sent an MM to Erin with "X-Mms-Expiry: <expiry>"
    Then the MM4_forward.REQ has the sender's time of expiry
    And X-Mms-Expiry is an HTTP date or a number of seconds

    Examples:
      | case     | expiry     |
      | relative | 7200       |
      | absolute | {now+7200} |

  @sut:relay @id:mm4-delivery-report-request @MMS-8.4.1.4-11 @MMS-8.4.4.8-11
  Scenario: A request for a delivery report is conveyed
    Given Alice is online
    When Alice has sent an MM to Erin with "X-Mms-Delivery-Report: Yes"
    Then the MM4_forward.REQ has the sender's request for a delivery report
    And X-Mms-Delivery-Report is Yes or No

  @sut:relay @id:mm4-read-reply-request @MMS-8.4.1.4-14 @MMS-8.4.4.8-14
  Scenario: A request for a read-reply report is conveyed, also with none for a delivery report
    Given Alice is online
    When Alice has sent an MM to Erin with "X-Mms-Read-Report: Yes" and "X-Mms-Delivery-Report: No"
    Then the MM4_forward.REQ has the sender's request for a read-reply report
    And X-Mms-Read-Reply is Yes or No

  @sut:relay @id:mm4-hiding-request @needs:address-hiding @MMS-8.4.1.4-13 @MMS-8.4.4.8-13
  Scenario: A request to be hidden is conveyed
    Given Alice is online
    When Alice has sent an MM to Erin with "X-Mms-Sender-Visibility: Hide"
    Then the MM4_forward.REQ has the sender's request to be hidden
    And X-Mms-Sender-Visibility is Hide or Show

  @sut:relay @id:mm4-hiding-request-not-offered @needs:no-address-hiding @MMS-8.4.1.4-13
  Scenario: A relay that offers no hiding does not route the MM forward without the request
    Given Alice is online
    When Alice submits an MM to Erin with "X-Mms-Sender-Visibility: Hide"
    And the relay passes the MM on to Erin, unless it refuses it
    Then the MM4_forward.REQ has the sender's request to be hidden

  @sut:relay @id:mm4-subject @MMS-8.4.1.4-15
  Scenario Outline: The subject is conveyed
    Given Alice is online
    When Alice has sent an MM to Erin with "Subject: <subject>"
    Then the MM4_forward.REQ has the sender's subject

    Examples:
      | case   | subject       |
      | ascii  | Lunch at noon |
      | korean | 한            |

  @sut:relay @id:mm4-content @MMS-8.4.1.4-19
  Scenario Outline: The content is conveyed unaltered
    Given Alice is online
    When Alice has sent <content> to Erin
    Then the MM4_forward.REQ has each part of the MM unaltered

    Examples:
      | case         | content        |
      | presentation | a presentation |
      | every byte   | a binary MM    |

  @sut:relay @id:mm4-forwarded-elements @MMS-8.4.1.4-16 @MMS-8.4.1.4-17 @MMS-8.4.1.4-18 @MMS-8.4.4.8-21
  Scenario: A forwarded MM has a counter, and its earlier senders with their times
    Given Bob is online
    And the foreign relay sends an MM from Erin to Bob with "Date: {now-3600}", "X-Mms-Forward-Counter: 1", "X-Mms-Previously-sent-by: 0, +12025550142/TYPE=PLMN@third.example" and "X-Mms-Previously-sent-date-and-time: 0, {now-7200}"
    And the relay takes the MM for Bob
    When Bob has forwarded it to Frank
    Then the MM4_forward.REQ has X-Mms-Forward-Counter
    And X-Mms-Previously-sent-by names each earlier sender
    And X-Mms-Previously-sent-date-and-time gives the time of each earlier sending
    And each X-Mms-Previously-sent-date-and-time has the number of its sender

  @sut:relay @id:mm4-takes-mandatory-only @MMS-8.4.1.4-20
  Scenario: The relay takes a request with no optional element
    Given Alice and Bob are online
    And Erin has sent an MM to Alice with "Subject: Lunch", "X-Mms-Message-Class: Personal", "X-Mms-Priority: Normal" and "X-Mms-Expiry: 7200"
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-Ack-Request:"
    Then the relay takes the MM for Bob

  @sut:relay @id:mm4-table-21 @MMS-8.4.1.4-21 @MMS-8.4.1.4-22 @MMS-8.4.1.4-23 @MMS-8.4.1.4-24 @MMS-8.4.1.4-25
  Scenario: The response has the mandatory elements of table 21
    Given Bob is online
    When the relay has responded to an MM from Erin to Bob
    And the relay takes the MM for Bob
    Then the MM4_forward.RES has X-Mms-3GPP-MMS-Version
    And the MM4_forward.RES has X-Mms-Message-Type
    And the MM4_forward.RES repeats the request's X-Mms-Transaction-ID
    And the MM4_forward.RES repeats the request's X-Mms-Message-ID
    And the MM4_forward.RES has X-Mms-Request-Status-Code, and Ok for an MM that is delivered

  @sut:relay @id:mm4-takes-status-text @MMS-8.4.1.4-26
  Scenario: The relay takes a response with a status text
    Given Alice is online
    And Alice has sent an MM to Frank
    And the relay takes the MM4_forward.RES
    And the foreign relay responds for Erin with the status "Ok" and the text "Queued for delivery"
    When Alice has sent an MM to Erin
    Then the relay takes the MM4_forward.RES
