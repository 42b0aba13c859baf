Feature: TS 23.140 8.1.8, read-reply report
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:read-reported @MMS-8.1.8-1
  Scenario: The reader's report reaches the sender
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Read-Report: Yes"
    And Bob retrieves it at once
    When Bob reads it
    Then the relay takes that without an error
    And Alice receives a read report

  @sut:relay @id:read-report-elements @MMS-8.1.8-2 @MMS-8.1.8-3 @MMS-8.1.8-4 @MMS-8.1.8-5 @optional
  Scenario Outline: The report says who did what with which MM, and when
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Read-Report: Yes"
    And Bob retrieves it at once
    When Bob reads it with "X-Mms-Read-Status: <status>"
    Then Alice receives a read report
    And the report has the Message ID of the MM
    And the read report is from the reader and to the sender
    And the read report has the status that the reader gave
    And the read report is dated

    Examples:
      | case    | status                     |
      | read    | Read                       |
      | deleted | Deleted without being read |

  @sut:ua @id:ua-reports-reading @MMS-8.1.8-6
  Scenario: The UA reports that its user has read an MM
    Given Alice is online
    And the relay notifies Alice of an MM from Erin with "X-Mms-Read-Report: Yes"
    And Alice retrieves it, unless her UA does so by itself
    And the UA fetches or defers the MM
    When Alice reads it
    And the UA sends a read report
    Then the read report names the MM, its sender, its reader and a status

  @sut:ua @id:read-report-tolerated @MMS-8.1.8-7
  Scenario: The UA goes on after a read report
    Given Alice is online
    When the relay sends Alice a read report from Erin
    And the relay notifies Alice of an MM from Erin
    Then the UA fetches or defers the MM
