Feature: MM10 6.3, the five triggers, and who is served

  @sut:relay @id:mm10-trigger-mm1-profile @MM10-6.3.5-1 @MM10-6.3.5-2 @MM10-6.3.1-1 @MM10-6.3.1-2 @MM10-6.3.2-1 @MM10-6.3.13-1
  Scenario: A trigger in the sender's profile
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice
    When Alice has sent an MM to Bob
    Then Trigger-Event is from 0 to 4
    And Trigger-Event is 0 for an MM1 submission by profile
    And Served-User-Identity names one party
    And the served user is the sender or, on delivery, the recipient
    And the MSISDN is an international number in TBCD
    And Originating-Interface is 0 for an MM from MM1

  @sut:relay @id:mm10-trigger-mm1-address @MM10-6.3.5-3
  Scenario: A trigger on the recipient's address
    Given Alice and Bob are online
    And a trigger on MM1 submission by address is set for Bob
    When Alice has sent an MM to Bob
    Then Trigger-Event is 1 for an MM1 submission by address

  @sut:relay @id:mm10-trigger-delivery @MM10-6.3.5-4 @MM10-6.3.1-2
  Scenario: A trigger on delivery
    Given Alice and Bob are online
    And a trigger on MM1 delivery is set for Bob
    When Alice has sent an MM to Bob
    And the MSCF receives an MPR
    Then Trigger-Event is 2 for an MM1 delivery
    And the served user is the sender or, on delivery, the recipient

  @sut:relay @id:mm10-trigger-delivery-from-mm4 @MM10-6.3.13-3
  Scenario: The same, for an MM from another operator
    Given Bob is online
    And a trigger on MM1 delivery is set for Bob
    When Erin has sent an MM to Bob
    And the MSCF receives an MPR
    Then Originating-Interface is 2 for an MM from MM4

  @sut:relay @id:mm10-trigger-delivery-from-mm3 @MM10-6.3.13-2
  Scenario: And for one from the Internet
    Given Bob is online
    And a trigger on MM1 delivery is set for Bob
    When Grace has mailed an MM to Bob
    And the MSCF receives an MPR
    Then Originating-Interface is 1 for an MM from MM3

  @sut:relay @id:mm10-trigger-mm7-profile @exclusive @MM10-6.3.5-5 @MM10-6.3.3-1 @MM10-6.3.4-1 @MM10-6.3.13-4
  Scenario: A trigger in the VASP's profile
    Given Bob is online
    And a trigger on MM7 submission by profile is set for the VASP
    When the VASP has submitted an MM to Bob
    Then Trigger-Event is 3 for an MM7 submission by profile
    And any VASP-ID is that of the submission
    And any VAS-ID is that of the submission
    And Originating-Interface is 3 for an MM from MM7

  @sut:relay @id:mm10-trigger-mm7-address @MM10-6.3.5-6
  Scenario: A trigger on the address that a VASP writes to
    Given Bob is online
    And a trigger on MM7 submission by address is set for Bob
    When the VASP has submitted an MM to Bob
    Then Trigger-Event is 4 for an MM7 submission by address

  @sut:relay @id:mm10-new-recipient-on-mm7 @needs:mm7 @MM10-4.1.2-7
  Scenario: The MSCF replaces the recipient of a VASP's MM
    Given Bob and Carol are online
    And an MM gets from Bob to Carol
    And a trigger on MM7 submission by address is set for Bob
    And the MSCF will answer with "Result-Code: 2002" and "Result-Recipient-Address/Recipient-Address: To:{Carol}"
    When the VASP submits an MM to Bob
    And the MSCF receives an MPR
    Then Carol receives the MM
    And Bob receives no notification

  @sut:relay @id:mm10-new-sender-on-delivery @MM10-4.1.2-9
  Scenario: The MSCF replaces the sender on delivery
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And the MM reaches Alice with its sender shown
    And a trigger on MM1 delivery is set for Bob
    And the MSCF will answer with "Result-Code: 2002" and "Result-Recipient-Address/Sender-Address: +12025550142/TYPE=PLMN"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the MM reaches Bob as from "+12025550142/TYPE=PLMN"
