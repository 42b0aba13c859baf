Feature: TS 23.140 7.1.12, the MMBox
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:submitted-copy-stored @MMS-7.1.12-1
  Scenario: A submitted MM is both sent and saved
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-MMS-Version: 1.2", "Subject: Minutes" and "X-Mms-Store: Yes"
    And the relay accepts it
    Then the relay passes the MM on to Bob
    And "Minutes" can be retrieved or viewed in the MMBox

  @sut:relay @id:forwarded-copy-stored @MMS-7.1.12-2 @MMS-7.1.12-3
  Scenario: A forwarded MM is both sent and saved
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob with "Subject: Minutes"
    When Bob forwards it to Carol with "X-Mms-MMS-Version: 1.2" and "X-Mms-Store: Yes"
    And the relay accepts it
    Then the forward response has a reference only if a copy was stored on request
    And the relay passes the MM on to Carol
    And "Minutes" can be retrieved or viewed in the MMBox

  @sut:relay @id:forwarded-without-copy @MMS-7.1.12-3
  Scenario: There is no reference to a copy that nobody asked for
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob has forwarded it to Carol with "X-Mms-MMS-Version: 1.2" and "X-Mms-Store: No"
    Then the forward response has a reference only if a copy was stored on request

  @sut:relay @id:mmbox-responses @MMS-7.1.12-4 @ENC-manage-2
  Scenario: Each response on the MMBox is well formed, and identifies its request
    Given Alice is online
    When Alice has put "Draft" into the MMBox
    And Alice has updated "Draft" in the MMBox with "X-Mms-MM-State: Sent"
    And Alice views the MMBox
    And Alice deletes "Draft" from the MMBox
    Then the response has the transaction id of the request
    And an MMBox confirmation has the headers that its type needs, and a body only if it is a view

  @sut:relay @id:mmbox-is-private @MMS-7.1.12-5
  Scenario: Each user has an MMBox of her own
    Given Alice and Bob are online
    And Alice has put "Diary" into the MMBox
    When Bob views the MMBox
    And the relay accepts it
    Then the view does not list "Diary"

  @sut:ua @id:ua-asks-for-copy @MMS-7.1.12-6
  Scenario: The UA asks for the copy that its user wants
    Given Alice is online
    When Alice submits an MM to Erin with "X-Mms-Store: Yes", "X-Mms-MM-State: Sent" and "X-Mms-MM-Flags: add holiday"
    And the UA sends a submission
    Then the submission asks for a copy as the user chose
