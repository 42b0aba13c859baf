Feature: TS 23.140 8.1.12, deleting from the MMBox
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:mmbox-delete @MMS-8.1.12-1
  Scenario: Two MMs of three are deleted
    Given Alice is online
    And Alice has put "One" into the MMBox
    And Alice has put "Two" into the MMBox
    And Alice has put "Three" into the MMBox
    When Alice deletes "One, Three" from the MMBox
    Then Alice receives an MMBox delete response
    And the MMBox still holds "Two", but no longer "One, Three"

  @sut:relay @id:mmbox-delete-unknown @MMS-8.1.12-2 @ENC-manage-3
  Scenario: The response says what was not deleted
    Given Alice is online
    And Alice has put "One" into the MMBox
    When Alice deletes "One" and an MM that does not exist from the MMBox
    Then the m-mbox-delete-conf gives locations, statuses and texts in the counted form
    And the response names just the MM that does not exist as not deleted

  @sut:ua @id:ua-deletes-from-mmbox @MMS-8.1.12-3 @ENC-manage-1
  Scenario: The UA deletes an MM by the reference that it was given
    Given Alice is online
    And Alice has put "Note" into the MMBox
    When Alice deletes it from the MMBox
    Then the MMBox delete request has references that the relay gave
    And an MMBox request has the headers that its type needs, and a body only if it is an upload
