Feature: TS 23.140 8.1.11, uploading to the MMBox
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:mmbox-upload @MMS-8.1.11-1
  Scenario: An upload is confirmed with a reference
    Given Alice is online
    When Alice puts "Note" into the MMBox
    Then the relay accepts it

  @sut:relay @id:mmbox-upload-retrieved @MMS-8.1.11-2
  Scenario: The reference leads to the MM
    Given Alice is online
    When Alice has put "Note" into the MMBox
    Then "Note" can be retrieved from the MMBox

  @sut:relay @id:mmbox-upload-state @MMS-8.1.11-3
  Scenario: The request's state comes first, then the description's, then Draft
    Given Alice is online
    When Alice has put "One", described as "Retrieved", into the MMBox with "X-Mms-MM-State: Forwarded"
    And Alice has put "Two", described as "Retrieved", into the MMBox
    And Alice has put "Three" into the MMBox
    Then "One" has the state "Forwarded" in the MMBox
    And "Two" has the state "Retrieved" in the MMBox
    And "Three" has the state "Draft" in the MMBox

  @sut:ua @id:ua-uploads-to-mmbox @MMS-8.1.11-4 @ENC-manage-1
  Scenario: The UA uploads what its user wrote
    Given Alice is online
    When Alice has put "Note" into the MMBox
    Then the upload request encloses the MM that the user wrote
    And an MMBox request has the headers that its type needs, and a body only if it is an upload
