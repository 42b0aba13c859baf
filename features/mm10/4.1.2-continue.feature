Feature: MM10 4.1.2, the MSCF lets an MM go on, as it is or changed
  Bob has no trigger. His MM shows first that the relay can do without the MSCF what it is then told to do.

  Background:
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice

  @sut:relay @id:mm10-success @MM10-4.1.2-4 @MM10-4-9
  Scenario: After 2001 the MM goes on as it is
    Given an MM gets from Bob to Alice with "X-Mms-Read-Report: Yes"
    And the MM reaches Alice with its sender shown
    And the MM reaches Alice with a request for a read report
    And the MSCF will answer with "Result-Code: 2001"
    When Alice submits an MM to Bob with "X-Mms-Read-Report: Yes"
    And the MSCF receives an MPR
    Then the relay accepts it
    And Bob receives the MM
    And the MM reaches Bob with its sender shown
    And the MM reaches Bob with a request for a read report

  @sut:relay @id:mm10-success-changes-nothing @MM10-4.1.2-5
  Scenario: Also if the answer holds other values
    Given Carol is online
    And an MM gets from Bob to Alice
    And the MSCF will answer with "Result-Code: 2001", "Result-Recipient-Address/Recipient-Address: To:{Carol}" and "Read-Reply: 1"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then Bob receives the MM
    And the MM reaches Bob with no request for a read report
    And Carol receives no notification

  @sut:relay @id:mm10-limited-success @MM10-4.1.2-6
  Scenario: After 2002 the MM goes on
    Given an MM gets from Bob to Alice
    And the MSCF will answer with "Result-Code: 2002"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay accepts it
    And Bob receives the MM

  @sut:relay @id:mm10-new-recipient @MM10-4.1.2-7 @MM10-6.3.9-2
  Scenario: One of two recipients is replaced
    Given Carol and Dave are online
    And an MM gets from Bob to Alice
    And the MSCF will answer with "Result-Code: 2002" and "Result-Recipient-Address[{Carol}]/Recipient-Address: To:{Dave}"
    When Alice submits an MM to Bob and Carol
    And the MSCF receives an MPR
    Then Dave receives the MM
    And Bob receives the MM
    And Carol receives no notification

  @sut:relay @id:mm10-routeing @MM10-4.1.2-8
  Scenario: A Routeing-Address decides where the MM goes
    Given Carol is online
    And an MM gets from Bob to Alice
    And the MSCF will answer with "Result-Code: 2002" and "Result-Recipient-Address/Routeing-Address: To:{Carol}"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then Carol receives the MM
    And Bob receives no notification

  @sut:relay @id:mm10-routeing-forms @MM10-6.3.12-2
  Scenario Outline: It may have a type, or none
    Given Carol is online
    And an MM gets from Bob to Alice
    And the MSCF will answer with "Result-Code: 2002" and "Result-Recipient-Address/Routeing-Address: <address>"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then Carol receives the MM

    Examples:
      | form  | address    |
      | typed | Cc:{Carol} |
      | bare  | {Carol}    |

  @sut:relay @id:mm10-routeing-over-mm4 @MM10-6.3.12-3
  Scenario: It may be in the form of MM4
    Given an MM gets from Bob to Frank
    And the MSCF will answer with "Result-Code: 2002" and "Result-Recipient-Address/Routeing-Address: {Erin}@{domain}"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then Erin receives the MM

  @sut:relay @id:mm10-new-sender @MM10-4.1.2-9
  Scenario: One of two recipients is shown another sender
    Given Carol is online
    And an MM gets from Bob to Alice
    And the MM reaches Alice with its sender shown
    And the MSCF will answer with "Result-Code: 2002" and "Result-Recipient-Address[{Bob}]/Sender-Address: +12025550142/TYPE=PLMN"
    When Alice submits an MM to Bob and Carol
    And the MSCF receives an MPR
    Then the MM reaches Bob as from "+12025550142/TYPE=PLMN"
    And the MM reaches Carol with its sender shown

  @sut:relay @id:mm10-visibility-per-recipient @MM10-4.1.2-10
  Scenario: The sender is hidden from one of two recipients
    Given Carol is online
    And an MM gets from Bob to Alice
    And the MM reaches Alice with its sender shown
    And the MSCF will answer with "Result-Code: 2002", "Sender-Visibility:", "Result-Recipient-Address/Sender-Visibility: 0" and "Result-Recipient-Address[{Bob}]/Sender-Visibility: 1"
    When Alice submits an MM to Bob and Carol
    And the MSCF receives an MPR
    Then the MM reaches Bob with its sender hidden
    And the MM reaches Carol with its sender shown

  @sut:relay @id:mm10-visibility @MM10-4.1.2-11
  Scenario Outline: The MSCF overrules the sender's wish
    Given an MM gets from Bob to Alice
    And the MM reaches Alice with its sender shown
    And the MSCF will answer with "Result-Code: 2002", "Result-Recipient-Address/Sender-Visibility:" and "Sender-Visibility: <value>"
    When Alice submits an MM to Bob with "X-Mms-Sender-Visibility: <wish>"
    And the MSCF receives an MPR
    Then the MM reaches Bob with its sender <outcome>

    Examples:
      | outcome | wish | value |
      | hidden  | Show | 1     |
      | shown   | Hide | 0     |

  @sut:relay @id:mm10-delivery-report @MM10-4.1.2-12
  Scenario Outline: The MSCF turns the delivery report on, or off
    Given an MM gets from Bob to Alice with "X-Mms-Delivery-Report: <effect>"
    And Bob receives <outcome> delivery report
    And the MSCF will answer with "Result-Code: 2002" and "Delivery-Report: <value>"
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: <wish>"
    And the MSCF receives an MPR
    When Bob retrieves it at once
    Then Alice receives <outcome> delivery report

    Examples:
      | turned | wish | value | effect | outcome |
      | on     | No   | 1     | Yes    | a       |
      | off    | Yes  | 0     | No     | no      |

  @sut:relay @id:mm10-read-reply @MM10-4.1.2-13
  Scenario Outline: The MSCF turns the read report on, or off
    Given an MM gets from Bob to Alice with "X-Mms-Read-Report: <effect>"
    And the MM reaches Alice with <outcome> request for a read report
    And the MSCF will answer with "Result-Code: 2002" and "Read-Reply: <value>"
    When Alice submits an MM to Bob with "X-Mms-Read-Report: <wish>"
    And the MSCF receives an MPR
    Then the MM reaches Bob with <outcome> request for a read report

    Examples:
      | turned | wish | value | effect | outcome |
      | on     | No   | 1     | Yes    | a       |
      | off    | Yes  | 0     | No     | no      |

  @sut:relay @id:mm10-no-delivery-report-by-default @MM10-6.3.14-4
  Scenario: An answer with no Delivery-Report turns none on
    Given an MM gets from Bob to Alice with "X-Mms-Delivery-Report: No"
    And Bob receives no delivery report
    And the MSCF will answer with "Result-Code: 2002" and "Delivery-Report:"
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: No"
    And the MSCF receives an MPR
    When Bob retrieves it at once
    Then Alice receives no delivery report

  @sut:relay @id:mm10-no-read-reply-by-default @MM10-6.3.15-4
  Scenario: Nor does one with no Read-Reply
    Given an MM gets from Bob to Alice
    And the MM reaches Alice with no request for a read report
    And the MSCF will answer with "Result-Code: 2002" and "Read-Reply:"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the MM reaches Bob with no request for a read report

  @sut:relay @id:mm10-shown-by-default @MM10-6.3.16-4
  Scenario: One with no Sender-Visibility hides nobody
    Given an MM gets from Bob to Alice
    And the MM reaches Alice with its sender shown
    And the MSCF will answer with "Result-Code: 2002", "Sender-Visibility:" and "Result-Recipient-Address/Sender-Visibility:"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the MM reaches Bob with its sender shown

  @sut:relay @id:mm10-billing @MM10-6.3.18-2
  Scenario: Billing-Information reaches the charging records
    Given the MSCF will answer with "Result-Code: 2002" and "Billing-Information: tariff 7; 0.09 €"
    When Alice has sent an MM to Bob
    And the MSCF receives an MPR
    Then the charging records of Alice hold "tariff 7; 0.09 €"
