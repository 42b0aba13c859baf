Feature: TS 23.140 7.1.18, application identifiers on MM1
  The text of this clause was not available. Its rows rest on what MM7 documents say of the same elements.

  @sut:relay @id:applications-kept @MMS-7.1.18-1 @MMS-7.1.18-2
  Scenario: An MM from one application to another names both
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-MMS-Version: 1.3", "X-Mms-Applic-ID: com.example.board", "X-Mms-Reply-Applic-ID: com.example.referee" and "X-Mms-Aux-Applic-Info: game.42"
    When Bob retrieves it at once
    Then any application identifiers in the notification are those of the MM
    And the retrieved MM has the application identifiers that it was sent with

  @sut:relay @id:applications-in-delivery-report @MMS-7.1.18-3
  Scenario Outline: The delivery report finds the application that sent the MM
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-MMS-Version: 1.3", "X-Mms-Delivery-Report: Yes", "X-Mms-Applic-ID: com.example.board" and <further>
    When Bob retrieves it at once
    And Alice has had a delivery report
    Then the delivery report goes back to the application that sent the MM

    Examples:
      | case | further                                      |
      | two  | "X-Mms-Reply-Applic-ID: com.example.referee" |
      | one  | "X-Mms-Aux-Applic-Info: game.42"             |

  @sut:relay @id:applications-in-read-report @MMS-7.1.18-4
  Scenario: So does the read report
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-MMS-Version: 1.3", "X-Mms-Read-Report: Yes", "X-Mms-Applic-ID: com.example.board" and "X-Mms-Reply-Applic-ID: com.example.referee"
    And Bob retrieves it at once
    When Bob reads it with "X-Mms-MMS-Version: 1.3", "X-Mms-Applic-ID: com.example.referee" and "X-Mms-Reply-Applic-ID: com.example.board"
    And Alice receives a read report
    Then the read report has the application identifiers that the reader gave

  @sut:ua @id:ua-names-applications @MMS-7.1.18-5
  Scenario: The UA names the applications of an MM
    Given Alice is online
    When Alice submits an MM to Erin with "X-Mms-Applic-ID: com.example.referee", "X-Mms-Reply-Applic-ID: com.example.board" and "X-Mms-Aux-Applic-Info: game.42"
    And the UA sends a submission
    Then the submission has the application identifiers that were chosen

  @sut:ua @id:ua-replies-to-application @MMS-7.1.18-6
  Scenario: The UA replies to the application that asks for replies
    Given Alice is online
    And Alice has been notified of an MM from Erin with "X-Mms-Applic-ID: com.example.board" and "X-Mms-Reply-Applic-ID: com.example.referee"
    And the UA fetches the MM
    When Alice replies to it
    Then it goes to the application that the MM names for replies

  @sut:ua @id:ua-reports-to-application @MMS-7.1.18-6 @needs:read-report
  Scenario: It sends its read report there too
    Given Alice is online
    And Alice has been notified of an MM from Erin with "X-Mms-Read-Report: Yes", "X-Mms-Applic-ID: com.example.board" and "X-Mms-Reply-Applic-ID: com.example.referee"
    And the UA fetches the MM
    When Alice reads it
    And the UA sends a read report
    Then it goes to the application that the MM names for replies
