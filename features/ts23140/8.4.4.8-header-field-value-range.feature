Feature: TS 23.140 8.4.4.8, the range of header field values
  The grammar of a conditional element is judged beside its value, in 8.4.1.4.
  Where a plain MM goes first, it shows that the relay takes MMs or responses at all.

  @sut:relay @id:mm4-request-grammar @MMS-8.4.4.8-1 @MMS-8.4.4.8-2 @MMS-8.4.4.8-3 @MMS-8.4.4.8-6 @MMS-8.4.4.8-7
  @MMS-8.4.4.8-8 @MMS-8.4.4.8-15
  Scenario: The headers of every request follow their grammar
    Given Alice is online
    When Alice has sent an MM to Erin
    Then the standard headers have the syntax of RFC 822
    And X-Mms-3GPP-MMS-Version is three numbers joined by dots
    And X-Mms-3GPP-MMS-Version has no leading zeros
    And X-Mms-Message-Type is one of the six types
    And X-Mms-Transaction-ID is a quoted string
    And X-Mms-Message-ID is a quoted string
    And X-Mms-Ack-Request is Yes or No

  @sut:relay @id:mm4-response-grammar @MMS-8.4.4.8-16
  Scenario: The status of a response is one of those defined
    Given Bob is online
    When the relay has responded to an MM from Erin to Bob
    Then X-Mms-Request-Status-Code is Ok or one of the eight errors

  @sut:relay @id:mm4-report-grammar @MMS-8.4.4.8-17
  Scenario: The status of a delivery report is one of those defined
    Given Bob is online
    And Erin has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob retrieves it at once
    And the foreign relay receives an MM4_delivery_report.REQ
    Then the delivery report has one of the seven statuses in X-Mms-MM-Status-Code

  @sut:relay @id:mm4-history-grammar @MMS-8.4.4.8-18 @MMS-8.4.4.8-19 @MMS-8.4.4.8-20
  Scenario: The history of an MM that was forwarded twice follows its grammar
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    And Bob has forwarded it to Carol
    When Carol has forwarded it to Erin
    Then X-Mms-Forward-Counter is a number
    And X-Mms-Previously-sent-by is a number, a comma and an address
    And X-Mms-Previously-sent-date-and-time is a number, a comma and a date

  @sut:relay @id:mm4-takes-padded-version @MMS-8.4.4.8-4
  Scenario: Leading zeros in the version are ignored
    Given Alice and Bob are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-3GPP-MMS-Version: 06.09.00"
    Then the relay takes the MM for Bob

  @sut:relay @id:mm4-takes-long-version @MMS-8.4.4.8-5
  Scenario: A number of the version may have two digits
    Given Alice and Bob are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-3GPP-MMS-Version: 6.10.0"
    Then the relay takes the MM for Bob

  @sut:relay @id:mm4-takes-class @MMS-8.4.4.8-22
  Scenario Outline: The relay takes each message class
    Given Alice and Bob are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-Message-Class: <class>"
    Then the relay takes the MM for Bob

    Examples:
      | case          | class            |
      | personal      | Personal         |
      | advertisement | Advertisement    |
      | informational | Informational    |
      | auto          | Auto             |
      | quoted        | \"club-news\"    |

  @sut:relay @id:mm4-takes-expiry @MMS-8.4.4.8-23
  Scenario Outline: The relay takes both forms of the expiry
    Given Alice and Bob are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-Expiry: <expiry>"
    Then the relay takes the MM for Bob

    Examples:
      | case    | expiry     |
      | seconds | 7200       |
      | date    | {now+7200} |

  @sut:relay @id:mm4-takes-values @MMS-8.4.4.8-24
  Scenario Outline: The relay takes each priority and each answer on reports
    Given Alice and Bob are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-Priority: <priority>", "X-Mms-Delivery-Report: <delivery>", "X-Mms-Read-Reply: <read>" and "X-Mms-Sender-Visibility: Show"
    Then the relay takes the MM for Bob

    Examples:
      | priority | delivery | read |
      | Low      | Yes      | No   |
      | Normal   | No       | Yes  |
      | High     | Yes      | Yes  |

  @sut:relay @id:mm4-takes-history @MMS-8.4.4.8-25
  Scenario: The relay takes an MM that has been forwarded twice
    Given Alice and Bob are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-Forward-Counter: 2", "X-Mms-Previously-sent-by: 0, +12025550142/TYPE=PLMN@third.example", "X-Mms-Previously-sent-by: 1, {Frank}", "X-Mms-Previously-sent-date-and-time: 0, {now-7200}" and "X-Mms-Previously-sent-date-and-time: 1, {now-3600}"
    Then the relay takes the MM for Bob

  @sut:relay @id:mm4-takes-status @MMS-8.4.4.8-26
  Scenario Outline: The relay takes a response with each error
    Given Alice is online
    And Alice has sent an MM to Frank
    And the relay takes the MM4_forward.RES
    And the foreign relay responds for Erin with the status "Error-<error>"
    When Alice has sent an MM to Erin
    Then the relay takes the MM4_forward.RES

    Examples:
      | error                      |
      | unspecified                |
      | service-denied             |
      | message-format-corrupt     |
      | sending-address-unresolved |
      | message-not-found          |
      | network-problem            |
      | content-not-accepted       |
      | unsupported-message        |
