Feature: RFC 4356 2.1.4, 2.1.4.1 and 2.1.4.3, the DSNs and MDNs that a relay makes

  @sut:relay @id:mm3-unknown-subscriber @MM3-2.1.4-2
  Scenario: A mail for nobody does not vanish
    When Grace mails an MM to Mallory
    Then the relay turns the mail down with an SMTP error or a DSN

  @sut:relay @id:mm3-expired @MM3-2.1.4-2 @slow
  Scenario: Nor does one whose MM expires
    Given Bob is online
    When Grace mails an MM to Bob with "ESMTP: BY=3;R NOTIFY=FAILURE"
    And the mail has become an MM for Bob, unless the relay refuses it
    And the MM expires
    Then the mail server receives a DSN with the action "failed"

  @sut:relay @id:mm3-dsn-on-success @MM3-2.1.4.1-1
  Scenario: A sender who asks to hear of success gets a DSN
    Given Bob is online
    And Grace has mailed an MM to Bob with "ESMTP: NOTIFY=SUCCESS"
    When Bob retrieves it at once
    Then the mail server receives a DSN

  @sut:relay @id:mm3-table-4 @MM3-2.1.4-3 @MM3-2.1.4-4 @MM3-2.1.4-5 @MM3-2.1.4.1-2 @MM3-2.1.4.1-3 @MM3-2.1.4.1-4 @MM3-2.1.4.1-5
  @MM3-2.1.4.1-6 @MM3-2.1.4.1-8 @MM3-2.1.4.1-9 @MM3-2.1.4.1-10
  Scenario: Table 4, the DSN on a retrieved MM
    Given Bob is online
    And Grace has mailed an MM to Bob with "MAIL FROM: {Heidi}" and "ESMTP: NOTIFY=SUCCESS,FAILURE ENVID=QQ314159 ORCPT=rfc822;bob@old.{domain}"
    When Bob retrieves it at once
    And the mail server has received a DSN
    Then the DSN has the form of RFC 3464
    And the MAIL FROM of the report is null
    And the DSN is sent to the mail's return path
    And the To of the DSN is the mail's return path
    And the DSN is dated when the MM was handled
    And the DSN opens with a text for people
    And a DSN on what became of the MM has a DSN-Gateway
    And the DSN repeats any ENVID and ORCPT
    And the Final-Recipient of the DSN is a recipient of the mail
    And the action and status of the DSN agree with what became of the MM
    And any headers that the DSN returns have the mail's Message-ID

  @sut:relay @id:mm3-dsn-on-rejection @MM3-2.1.4.1-3 @MM3-2.1.4.1-7
  Scenario: A rejected MM also counts as delivered
    Given Bob is online
    And Grace has mailed an MM to Bob with "ESMTP: NOTIFY=SUCCESS,FAILURE"
    When Bob answers the notification with "X-Mms-Status: Rejected"
    And the mail server has received a DSN
    Then the action and status of the DSN agree with what became of the MM
    And the DSN is from the recipient whom it concerns

  @sut:relay @id:mm3-no-dsn-on-success @MM3-2.1.4-6
  Scenario: A sender who did not ask to hear of success does not
    Given Bob is online
    And Grace has mailed an MM to Bob
    When Bob retrieves it at once
    Then the mail server receives no DSN

  @sut:relay @id:mm3-no-dsn-on-failure @MM3-2.1.4-6
  Scenario Outline: Some mail draws no DSN even on failure
    When Grace mails an MM to Mallory with "<envelope>"
    Then the mail server receives no DSN

    Examples:
      | case      | envelope            |
      | never     | ESMTP: NOTIFY=NEVER |
      | null-path | MAIL FROM:          |

  @sut:relay @id:mm3-mdn-on-reading @MM3-2.1.4.3-1
  Scenario: A read report becomes an MDN
    Given Bob is online
    And Grace has mailed an MM to Bob with "Disposition-Notification-To: {Grace}"
    When Bob retrieves it at once
    And Bob reads it
    Then the mail server receives an MDN

  @sut:relay @id:mm3-table-6 @MM3-2.1.4-5 @MM3-2.1.4-7 @MM3-2.1.4.3-2 @MM3-2.1.4.3-3 @MM3-2.1.4.3-4 @MM3-2.1.4.3-5 @MM3-2.1.4.3-6
  @MM3-2.1.4.3-7 @MM3-2.1.4.3-8 @MM3-2.1.4.3-9
  Scenario Outline: Table 6, the MDN
    Given Bob is online
    And Grace has mailed an MM to Bob with "MAIL FROM: {Heidi}" and "Disposition-Notification-To: {Heidi}"
    When Bob retrieves it at once
    And Bob reads it with "X-Mms-Read-Status: <status>"
    And the mail server has received an MDN
    Then the MDN has the form of RFC 3798
    And the MAIL FROM of the report is null
    And the MDN is sent to the mail's Disposition-Notification-To
    And the To of the MDN is the mail's Disposition-Notification-To
    And the MDN is from the reader
    And the MDN is dated when the MM was read
    And the MDN opens with a text for people
    And the Final-Recipient of the MDN is a recipient of the mail
    And the disposition is what the reader reported
    And any headers that the MDN returns have the mail's Message-ID

    Examples:
      | case    | status                     |
      | read    | Read                       |
      | deleted | Deleted without being read |
