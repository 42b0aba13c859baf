Feature: TS 23.140 8.1.9, storing and updating in the MMBox
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:mmbox-store @MMS-8.1.9-1
  Scenario: A notified MM is stored
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "Subject: Minutes"
    And Bob answers the notification with "X-Mms-Status: Deferred"
    When Bob stores it in the MMBox
    Then the relay accepts it
    And "Minutes" can be retrieved or viewed in the MMBox

  @sut:relay @id:mmbox-store-state @MMS-8.1.9-2
  Scenario Outline: It is New unless the request says otherwise
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "Subject: Minutes"
    And Bob answers the notification with "X-Mms-Status: Deferred"
    When Bob has stored it in the MMBox with "X-Mms-MM-State: <asked>"
    Then "Minutes" has the state "<state>" in the MMBox

    Examples:
      | state     | asked     |
      | New       |           |
      | Retrieved | Retrieved |

  @sut:relay @id:mmbox-update-state @MMS-8.1.9-3
  Scenario: An update changes the state only if it names one
    Given Alice is online
    And Alice has put "Note" into the MMBox with "X-Mms-MM-State: Draft"
    When Alice has updated "Note" in the MMBox with "X-Mms-MM-State: Forwarded"
    Then "Note" has the state "Forwarded" in the MMBox
    When Alice has updated "Note" in the MMBox with "X-Mms-MM-Flags: add done"
    Then "Note" has the state "Forwarded" in the MMBox

  @sut:relay @id:mmbox-update-flags @MMS-8.1.9-4
  Scenario: An update adds and removes keywords
    Given Alice is online
    And Alice has put "Note" into the MMBox
    When Alice has updated "Note" in the MMBox with "X-Mms-MM-Flags: add work" and "X-Mms-MM-Flags: add urgent"
    And Alice has updated "Note" in the MMBox with "X-Mms-MM-Flags: remove urgent" and "X-Mms-MM-Flags: add done"
    Then "Note" has just the keywords "work, done" in the MMBox

  @sut:relay @id:mmbox-store-unknown @MMS-8.1.9-5 @MMS-8.1.9-6
  Scenario: An unknown MM cannot be stored
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob stores an MM that does not exist in the MMBox
    Then the store response has a reference only with Success
    And the response has an error status

  @sut:ua @id:ua-stores @MMS-8.1.9-7 @MMS-8.1.9-8 @ENC-manage-1
  Scenario: The UA has an MM stored as its user chose
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    When Alice has stored it in the MMBox with "X-Mms-MM-State: New" and "X-Mms-MM-Flags: add work"
    Then the store request has a reference that the relay gave
    And the store request has the state and flags that the user chose
    And an MMBox request has the headers that its type needs, and a body only if it is an upload
