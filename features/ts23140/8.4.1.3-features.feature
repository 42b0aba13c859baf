Feature: TS 23.140 8.4.1.3, the features of routing forward
  Where a plain MM goes to Alice first, it shows that the relay takes MMs at all.

  @sut:relay @id:mm4-several-recipients @MMS-8.4.1.3-1
  Scenario: One request serves several recipients
    Given Alice, Bob and Carol are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM from Erin to Bob and Carol
    Then the relay takes the MM for Bob and Carol

  @sut:relay @id:mm4-lists-all-recipients @MMS-8.4.1.3-2
  Scenario Outline: The request also lists a recipient whom the originator relay serves itself
    Given Alice and Bob are online
    When Alice has sent an MM to Erin with "<field>: {Bob}"
    Then the MM4_forward.REQ also lists the To and Cc recipients that it is not routed to

    Examples:
      | field |
      | To    |
      | Cc    |

  @sut:relay @id:mm4-takes-other-recipients @MMS-8.4.1.3-3
  Scenario: The relay takes a request that also lists recipients whom it does not serve
    Given Alice and Bob are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM from Erin to Frank and Bob with "Cc: +12025550142/TYPE=PLMN@third.example"
    Then the relay takes the MM for Bob

  @sut:relay @id:mm4-hidden-sender-named @needs:address-hiding @MMS-8.4.1.3-4
  Scenario: The other relay is told who a hidden sender is
    Given Alice is online
    When Alice has sent an MM to Erin with "X-Mms-Sender-Visibility: Hide"
    Then the MM4_forward.REQ is From the hidden sender's real address

  @sut:relay @id:mm4-qualifiers @MMS-8.4.1.3-5
  Scenario: Further qualifiers are conveyed
    Given Alice is online
    When Alice has sent an MM to Erin with the qualifiers that the relay declares
    Then the MM4_forward.REQ has each further qualifier of the MM

  @sut:relay @id:mm4-unique-ids @MMS-8.4.1.3-6 @MMS-8.4.1.3-9 @MMS-8.4.4.2-2
  Scenario: Two MMs whose responses are outstanding share no id
    Given Alice is online
    And the foreign relay does not respond for Erin
    And Alice has sent an MM to Erin
    When Alice has sent an MM to Frank
    Then the MM4_forward.REQ has an X-Mms-Message-ID that no other MM has
    And the MM4_forward.REQ has an X-Mms-Transaction-ID that no other open request has
    And the mail has a Message-ID header that no other mail has

  @sut:relay @id:mm4-asks-for-response @MMS-8.4.1.3-7
  Scenario: The relay may ask for a response
    Given Alice is online
    When Alice has sent an MM to Erin
    Then the MM4_forward.REQ asks for a response with X-Mms-Ack-Request: Yes

  @sut:relay @id:mm4-takes-unacknowledged @MMS-8.4.1.3-8
  Scenario Outline: The relay takes an MM that asks for no response
    Given Alice and Bob are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM from Erin to Bob with "Subject: Lunch" and "X-Mms-Ack-Request: <value>"
    Then the relay takes the MM for Bob

    Examples:
      | case   | value |
      | no     | No    |
      | absent |       |

  @sut:relay @id:mm4-first-forward @MMS-8.4.1.3-11 @MMS-8.4.1.3-12
  Scenario: After one forward, the only earlier sender is the original one
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob has forwarded it to Erin
    Then X-Mms-Previously-sent-by gives number 0 to the original sender alone
    And X-Mms-Previously-sent-by leaves out the latest forward

  @sut:relay @id:mm4-forwards-in-order @MMS-8.4.1.3-10
  Scenario: After three forwards, the earlier senders are numbered in order
    Given Alice, Bob, Carol and Dave are online
    And Alice has sent an MM to Bob
    And Bob has forwarded it to Carol
    And Carol has forwarded it to Dave
    When Dave has forwarded it to Erin
    Then X-Mms-Previously-sent-by gives a later sender a higher number
