Feature: RFC 4356 2.1.2, 2.1.3.3 and 3, from Internet mail to MMS

  Background:
    Given Bob is online

  @sut:relay @id:mm3-mail-becomes-mm @MM3-2.1.2-1
  Scenario: A mail for a subscriber becomes an MM
    Given Alice is online
    And an MM gets from Alice to Bob
    When Grace mails an MM to Bob
    Then the mail becomes an MM for Bob

  @sut:relay @id:mm3-mm-form @MM3-2.1.2-2 @MM3-2.1.3-2 @MM3-2.1.3.3-1 @MM3-2.1.3.3-3 @MM3-2.1.3.3-7 @MM3-2.1.3.3-8 @MM3-2.1.3.3-15
  Scenario: The MM says what the mail did
    Given Alice is online
    And a presentation gets from Alice to Bob
    And Grace has mailed a presentation to Bob with "Subject: Grüße aus Köln", "Cc: {Heidi}" and "Reply-To: {Heidi}"
    When Bob retrieves it
    Then the MM has the mail's content
    And the MM and its parts have the content types of the mail
    And the MM has the mail's Message-ID
    And the MM is from the mail's sender
    And the MM has the mail's To and Cc
    And the MM has the mail's subject
    And the MM has the mail's other headers of RFC 2822

  @sut:relay @id:mm3-no-message-id @MM3-2.1.3.3-2
  Scenario: Two mails with no Message-ID each get their own
    Given Grace has mailed an MM to Bob with "Message-ID:"
    And Bob retrieves it at once
    And Grace has mailed an MM to Bob with "Message-ID:"
    When Bob retrieves it
    Then the MM of a mail with no Message-ID has one of its own

  @sut:relay @id:mm3-envelope-recipient @MM3-2.1.3.3-4
  Scenario: A recipient whom only the envelope names gets the MM
    Given Carol is online
    And an MM gets from Bob to Carol
    When Grace mails an MM to Bob with "RCPT TO: {Bob}, {Carol}"
    And the mail has become an MM for Bob, unless the relay refuses it
    Then the mail becomes an MM for Carol

  @sut:relay @id:mm3-header-recipient @MM3-2.1.3.3-5
  Scenario: A recipient whom only the headers name does not
    Given Carol is online
    When Grace has mailed an MM to Bob with "Cc: {Carol}"
    Then Carol receives no notification

  @sut:relay @id:mm3-blind-recipient @MM3-2.1.3.3-6
  Scenario: The open recipient does not learn of the blind one
    Given Carol is online
    And Grace has mailed an MM to Bob with "RCPT TO: {Bob}, {Carol}"
    When Bob retrieves it
    Then no blind recipient is in the MM's headers

  @sut:relay @id:mm3-deliver-by-return @MM3-2.1.3.3-9
  Scenario: A time after which the mail is to be returned is the MM's expiry
    When Grace has mailed an MM to Bob with "ESMTP: BY=7200;R"
    Then the MM expires when BY with the mode R says

  @sut:relay @id:mm3-deliver-by-notify @MM3-2.1.3.3-10 @MM3-2.1.3.3-11
  Scenario: A time after which the sender is to be told is not, and she learns that
    When Grace has mailed an MM to Bob with "ESMTP: BY=5400;N"
    Then the MM does not expire when BY with the mode N says
    And the mail server receives a DSN with the action "relayed"

  @sut:relay @id:mm3-notify @MM3-2.1.3.3-12
  Scenario Outline: NOTIFY decides whether the MM asks for a delivery report
    Given Grace has mailed an MM to Bob with "ESMTP: NOTIFY=<notify>"
    When Bob retrieves it
    Then the MM asks for a delivery report just if NOTIFY has SUCCESS

    Examples:
      | notify  |
      | SUCCESS |
      | NEVER   |
      | DELAY   |

  @sut:relay @id:mm3-table-3 @MM3-2.1.3.3-13
  Scenario Outline: Table 3, the priority
    Given Grace has mailed an MM to Bob with <headers>
    When Bob retrieves it
    Then the MM has the priority that Importance or else X-Priority gives

    Examples:
      | case   | headers                                         |
      | high   | "Importance: High"                              |
      | normal | "Importance: Normal"                            |
      | x-2    | "X-Priority: 2 (high)"                          |
      | x-5    | "X-Priority: 5 (lowest)"                        |
      | both   | "Importance: Low" and "X-Priority: 1 (highest)" |

  @sut:relay @id:mm3-mdn-request @MM3-2.1.3.3-14
  Scenario: A request for an MDN is one for a read report
    Given Grace has mailed an MM to Bob with "Disposition-Notification-To: {Grace}"
    When Bob retrieves it
    Then the MM asks for a read report just if the mail asked for an MDN

  @sut:relay @id:mm3-resent @MM3-2.1.3.3-16
  Scenario: A mail that was resent twice becomes an MM that was forwarded twice
    Given Grace has mailed an MM to Bob with "Resent-Date: {now}", "Resent-From: {Grace}", "Resent-To: {Bob}", "Resent-Message-ID: <third.{Grace}>", "Resent-Date: {now-3600}", "Resent-From: {Heidi}", "Resent-To: {Grace}", "Date: {now-7200}", "From: first@{domain}" and "To: {Heidi}"
    When Bob retrieves it
    Then the MM is from whoever resent the mail last, and lists the earlier sendings

  @sut:relay @id:mm3-many-hops @MM3-2.1.3.3-17
  Scenario: A mail with 98 Received headers is not taken to be in a loop
    Given Alice is online
    And an MM gets from Alice to Bob
    And Grace has mailed an MM to Bob
    When Grace mails an MM to Bob through 98 hosts
    Then the mail becomes an MM for Bob

  @sut:relay @id:mm3-sensitive @MM3-2.1.3.3-18
  Scenario: A private voice message stays out of MMS
    When Grace mails an MM to Bob with "Sensitivity: private"
    Then the relay keeps the mail from Bob

  @sut:relay @id:mm3-sensitive-status @MM3-2.1.3.3-19
  Scenario: Its sender is told why
    When Grace mails an MM to Bob with "Sensitivity: personal"
    Then the relay turns the mail down with the status "5.6.0"

  @sut:relay @id:mm3-signed @MM3-3-1
  Scenario: A signature still holds
    Given Alice is online
    And an MM gets from Alice to Bob
    When Grace mails a signed text to Bob
    And the mail has become an MM for Bob, unless the relay refuses it
    And Bob retrieves it
    Then what the signature covers is unchanged
