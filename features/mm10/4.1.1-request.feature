Feature: MM10 4 and 4.1.1, what the relay tells the MSCF

  @sut:relay @id:mm10-asks-on-trigger @MM10-4.1.2-1
  Scenario: A trigger makes the relay ask
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice
    When Alice has sent an MM to Bob
    Then the MSCF receives an MPR

  @sut:relay @id:mm10-asks-only-on-trigger @MM10-4.1.2-2
  Scenario: Another subscriber's trigger does not
    Given Alice, Bob and Carol are online
    And a trigger on MM1 submission by profile is set for Carol
    And Carol has sent an MM to Bob
    And the MSCF receives an MPR
    When Alice has sent an MM to Bob
    Then the MSCF receives no MPR

  @sut:relay @id:mm10-request-elements @MM10-4.1.1-1 @MM10-4.1.1-2 @MM10-4.1.1-3 @MM10-4.1.1-5 @MM10-4.1.1-7 @MM10-4-1 @MM10-4-3 @MM10-4-4 @MM10-4-5 @MM10-4-6
  Scenario: An MM that asks for nothing
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice
    When Alice has sent an MM to Bob with "From: <insert address>"
    Then the MPR has the command code of Message-Process
    And the MPR has one Trigger-Event
    And the MPR has one Served-User-Identity
    And the MPR names a recipient of the MM
    And the MPR has one Originating-Interface
    And the MPR has no IMSI that the access network did not give
    And the MPR has no sender's address that the MM did not hold
    And the MPR has no Delivery-Report if the MM says nothing of it
    And the MPR has no Read-Reply if the MM says nothing of it
    And the MPR has no Sender-Visibility if the MM says nothing of it

  @sut:relay @id:mm10-request-wishes @MM10-4.1.1-9 @MM10-4.1.1-10 @MM10-4.1.1-11 @MM10-6.1.1-8 @MM10-6.3.7-1 @MM10-6.3.14-1 @MM10-6.3.15-1
  Scenario: An MM that names its sender, and asks for both reports
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice
    When Alice has sent an MM to Bob with "From: {Alice}", "X-Mms-Delivery-Report: Yes" and "X-Mms-Read-Report: Yes"
    Then the MPR has the sender's address
    And the MPR has the request for a delivery report
    And the MPR has the request for a read report
    And no conditional AVP is in the MPR twice
    And any Sender-Address is UTF-8
    And any Delivery-Report is 0 or 1
    And any Read-Reply is 0 or 1

  @sut:relay @id:mm10-request-hidden @needs:address-hiding @MM10-4.1.1-12 @MM10-6.3.16-1
  Scenario: An MM whose sender wants to be hidden
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice
    When Alice has sent an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    Then the MPR has the request to be hidden
    And any Sender-Visibility is 0 or 1

  @sut:relay @id:mm10-request-declines @MM10-4.1.2-3
  Scenario: An MM that declines both reports, and to be hidden
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice
    When Alice has sent an MM to Bob with "X-Mms-Delivery-Report: No", "X-Mms-Read-Report: No" and "X-Mms-Sender-Visibility: Show"
    Then the MPR says nothing that the MM contradicts

  @sut:relay @id:mm10-request-recipients @MM10-4.1.1-6 @MM10-6.3.8-1 @MM10-6.3.10-1 @MM10-6.3.10-3 @MM10-6.3.11-1 @MM10-6.3.11-3 @MM10-6.3.11-5
  Scenario: An MM with To, Cc and Bcc
    Given Alice, Bob, Carol and Dave are online
    And a trigger on MM1 submission by profile is set for Alice
    When Alice has sent an MM to Bob with "Cc: {Carol}" and "Bcc: {Dave}"
    And Carol receives a notification
    And Dave receives a notification
    Then each recipient has an Initial-Recipient-Address of its own
    And each Initial-Recipient-Address has one Sequence-Number and one Recipient-Address
    And each Sequence-Number has four octets
    And no two recipients have the same Sequence-Number
    And each Recipient-Address starts with To:, Cc: or Bcc:
    And each Recipient-Address holds one MMS address
    And each recipient has the type that the sender gave it

  @sut:relay @id:mm10-service-key @MM10-4.1.1-8 @MM10-6.3.17-1
  Scenario: A trigger with a service key
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice, with a service key
    When Alice has sent an MM to Bob
    Then the MPR has the service key of the trigger
    And any Service-Key is UTF-8

  @sut:relay @id:mm10-no-service-key @MM10-4-2
  Scenario: A trigger with none
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice, with no service key
    When Alice has sent an MM to Bob
    Then the MPR has no Service-Key if the trigger has none

  @sut:relay @id:mm10-imsi @needs:mm1-http @MM10-4.1.1-4 @MM10-6.3.6-1 @MM10-6.3.6-2
  Scenario: The access network gives an IMSI of 15 digits
    Given a trigger on MM1 submission by profile is set for Alice
    When Alice submits an MM to Bob, and the gateway gives the IMSI "001010123456789"
    And Bob receives a notification
    Then the MPR has the IMSI that the access network gave
    And the IMSI is written in digits
    And an IMSI of an odd length has no filler or, in TBCD, 1111
