Feature: TS 23.140 8.1.10, viewing the MMBox
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:mmbox-view @MMS-8.1.10-1 @MMS-8.1.10-7 @MMS-8.1.10-8
  Scenario: A view lists every MM
    Given Alice is online
    And Alice has put "One" into the MMBox
    And Alice has put "Two" into the MMBox with "X-Mms-MM-State: Sent"
    When Alice views the MMBox
    Then the view lists "One, Two"
    And any count in the view is that of its MMs
    And each MM in the view has its reference and Message ID

  @sut:relay @id:mmbox-view-by-reference @MMS-8.1.10-2
  Scenario: A view selects by reference
    Given Alice is online
    And Alice has put "One" into the MMBox
    And Alice has put "Two" into the MMBox
    And Alice has put "Three" into the MMBox
    When Alice views "One, Three" in the MMBox
    Then the view lists "One, Three", but not "Two"

  @sut:relay @id:mmbox-view-by-state @MMS-8.1.10-3
  Scenario: A view selects by state
    Given Alice is online
    And Alice has put "One" into the MMBox with "X-Mms-MM-State: Draft"
    And Alice has put "Two" into the MMBox with "X-Mms-MM-State: Sent"
    And "One" has the state "Draft" in the MMBox
    And "Two" has the state "Sent" in the MMBox
    When Alice views the MMBox with "X-Mms-MM-State: Sent"
    Then the view lists "Two", but not "One"

  @sut:relay @id:mmbox-view-by-flag @MMS-8.1.10-4
  Scenario: A view selects by flag
    Given Alice is online
    And Alice has put "One" into the MMBox
    And Alice has put "Two" into the MMBox
    And Alice has updated "Two" in the MMBox with "X-Mms-MM-Flags: add holiday"
    And "Two" has just the keywords "holiday" in the MMBox
    When Alice views the MMBox with "X-Mms-MM-Flags: filter holiday"
    Then the view lists "Two", but not "One"

  @sut:relay @id:mmbox-view-from-index @MMS-8.1.10-5
  Scenario: A view starts where it is told to
    Given Alice is online
    And Alice has put "One" into the MMBox
    And Alice has put "Two" into the MMBox
    And Alice has put "Three" into the MMBox
    And Alice views the MMBox
    When Alice views the MMBox with "X-Mms-Start: 2"
    Then the view is the one before it from that index on

  @sut:relay @id:mmbox-view-limit @MMS-8.1.10-6
  Scenario Outline: A view keeps to its limit
    Given Alice is online
    And Alice has put "One" into the MMBox
    And Alice has put "Two" into the MMBox
    When Alice views the MMBox with "X-Mms-Limit: <limit>"
    Then the view lists no more MMs than its limit

    Examples:
      | limit |
      | 1     |
      | 0     |

  @sut:relay @id:mmbox-view-attributes @MMS-8.1.10-9
  Scenario: A view gives the fields that are asked for
    Given Alice is online
    And Alice has put "One" into the MMBox
    When Alice views the MMBox with "X-Mms-Attributes: Subject", "X-Mms-Attributes: To" and "X-Mms-Attributes: X-Mms-Priority"
    And the view lists "One"
    Then the view lists "One" with "Subject: One", "To: {Alice}" and "X-Mms-Priority: High"

  @sut:relay @id:mmbox-view-totals @MMS-8.1.10-10 @MMS-8.1.10-11
  Scenario: A view says how full the MMBox is
    Given Alice is online
    And Alice has put "One" into the MMBox
    When Alice views the MMBox with "X-Mms-Totals: Yes" and "X-Mms-Quotas: Yes"
    Then the view gives the totals that were asked for
    And the view gives the quotas that were asked for

  @sut:ua @id:ua-views-selection @MMS-8.1.10-12 @ENC-manage-1
  Scenario: The UA asks for the MMs that its user wants to see
    Given Alice is online
    When Alice views the MMBox with "X-Mms-MM-State: Draft" and "X-Mms-Limit: 5"
    Then the view request has the selection that the user chose
    And an MMBox request has the headers that its type needs, and a body only if it is an upload

  @sut:ua @id:ua-shows-view @MMS-8.1.10-13
  Scenario: The UA shows what the MMBox holds
    Given Alice is online
    And Alice's MMBox holds "One, Two"
    When Alice views the MMBox
    Then Alice is shown "One, Two" in the MMBox
