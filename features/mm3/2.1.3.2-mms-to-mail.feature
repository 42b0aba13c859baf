Feature: RFC 4356 2.1.1 and 2.1.3.2, from MMS to Internet mail

  Background:
    Given Alice is online

  @sut:relay @id:mm3-mm-becomes-mail @MM3-2.1.1-1
  Scenario: An MM for an address on the Internet leaves as a mail
    Given Bob is online
    And an MM gets from Alice to Bob
    When Alice submits an MM to Grace
    Then the relay accepts it
    And the relay passes the MM on to Grace

  @sut:relay @id:mm3-mail-form @MM3-2.1.1-2 @MM3-2.1.1-3 @MM3-2.1.3-1 @MM3-2.1.3.1-1 @MM3-2.1.3.2-1 @MM3-2.1.3.2-2 @MM3-2.1.3.2-11
  @MM3-2.1.3.2-19 @MM3-2.1.3.2-29 @MM3-2.1.3.2-32 @MM3-2.1.3.2-33
  Scenario: The mail is sound, and says what the MM did
    When Alice has sent a presentation to Grace with "Subject: Grüße aus Köln" and "Keywords: holiday"
    Then the mail has the form of RFC 2822 and of MIME
    And the mail has the MM's content, in MIME
    And the mail and its parts have the content types of the MM
    And the mail has the MM's subject
    And text in the mail's headers is in 7-bit characters
    And the mail has the MM's other headers of RFC 2822
    And the mail is dated when the MM was sent
    And the mail has a Message-ID that is that of the MM, or else its own
    And the mail has no version, message type or transaction id of MMS
    And the mail has a Received header
    And a Received header gives MMS as the protocol

  @sut:relay @id:mm3-mail-ids-differ @MM3-2.1.3.2-2
  Scenario: Two MMs do not share a Message-ID
    Given Alice has sent an MM to Grace
    When Alice has sent an MM to Heidi
    Then the mail has a Message-ID that is that of the MM, or else its own

  @sut:relay @id:mm3-all-recipients @MM3-2.1.3.2-3 @MM3-2.1.3.2-35
  Scenario: A blind recipient is in the envelope alone
    When Alice has sent an MM to Grace with "Bcc: {Heidi}"
    Then the relay passes the MM on to Grace and Heidi
    And no blind recipient is in To or Cc

  @sut:relay @id:mm3-addresses @MM3-2.1.3.2-4 @MM3-2.1.3.2-7 @MM3-2.1.3.2-12 @MM3-2.1.3.2-13 @MM3-2.1.3.2-14 @MM3-2.1.3.2-15
  @MM3-2.1.3.2-16 @MM3-2.1.3.2-17
  Scenario: The numbers of subscribers get a domain
    Given Bob is online
    When Alice has sent an MM to Grace and Bob with "Cc: {Heidi}" and "X-Mms-Message-Class: Personal"
    And the relay passes the MM on to Heidi
    Then each open recipient is in To or Cc
    And the mail has at most one To and one Cc
    And each RCPT TO has a full domain
    And each address in To, Cc and Bcc has a full domain
    And the mail is from the MM's sender
    And each address in From has a full domain
    And the MAIL FROM of a personal MM is its sender
    And any MAIL FROM has a full domain

  @sut:relay @id:mm3-only-blind @MM3-2.1.3.2-5 @MM3-2.1.3.2-6
  Scenario: A mail with only a blind recipient still has a header for recipients
    When Alice has sent an MM to Grace with "To:" and "Bcc: {Grace}"
    Then the mail has a To, Cc or Bcc
    And a mail with no open recipient has a To with an empty group

  @sut:relay @id:mm3-long-address @MM3-2.1.3.2-8
  Scenario: A local part of 65 characters is not put into SMTP
    When Alice submits an MM to the mailbox "sixty-five-characters-are-one-more-than-a-local-part-may-have-001@{domain}"
    Then the relay sends no mail

  @sut:relay @id:mm3-international-domain @MM3-2.1.3.2-9
  Scenario: A domain beyond ASCII is encoded
    When Alice submits an MM to the mailbox "shop@bücher.{domain}"
    And the relay sends the mail, unless it refuses the MM
    Then each domain is in 7-bit characters

  @sut:relay @id:mm3-international-local-part @MM3-2.1.3.2-10
  Scenario: A local part beyond ASCII is rejected
    When Alice submits an MM to the mailbox "jürgen@{domain}"
    Then the relay sends no mail

  @sut:relay @id:mm3-automatic @MM3-2.1.3.2-18
  Scenario: An automatic MM can draw no bounce
    When Alice submits an MM to Grace with "X-Mms-Message-Class: Auto" and "X-Mms-Delivery-Report: No"
    And the relay sends the mail, unless it refuses the MM
    Then the MAIL FROM of an automatic MM is null

  @sut:relay @id:mm3-requests @MM3-2.1.3.2-20 @MM3-2.1.3.2-21 @MM3-2.1.3.2-22 @MM3-2.1.3.2-23 @MM3-2.1.3.2-24 @MM3-2.1.3.2-25 @MM3-2.1.3.2-27
  Scenario: What the sender asks for is put in the terms of mail
    When Alice has sent an MM to Grace with "X-Mms-Expiry: 7200", "X-Mms-Delivery-Report: Yes", "X-Mms-Read-Report: Yes", "X-Mms-Priority: High" and "X-Mms-Sender-Visibility: Show"
    Then the time left until the MM expires is in BY, with the mode R
    And NOTIFY asks for what the sender did
    And each RCPT with NOTIFY has the recipient in ORCPT
    And a mail that is to be reported on has an ENVID
    And Importance gives the MM's priority, unless that is normal
    And the mail asks for an MDN to the sender just if the MM asked for a read report
    And the mail has none of the MMS headers that have a counterpart in mail

  @sut:relay @id:mm3-no-requests @MM3-2.1.3.2-22 @MM3-2.1.3.2-25 @MM3-2.1.3.2-27
  Scenario Outline: So is what she declines
    When Alice has sent an MM to Grace with "X-Mms-Delivery-Report: No", "X-Mms-Read-Report: No" and "X-Mms-Priority: <priority>"
    Then NOTIFY asks for what the sender did
    And Importance gives the MM's priority, unless that is normal
    And the mail asks for an MDN to the sender just if the MM asked for a read report

    Examples:
      | priority |
      | Normal   |
      | Low      |

  @sut:relay @id:mm3-hidden-sender @MM3-2.1.3.2-26
  Scenario: Mail cannot hide a sender
    When Alice submits an MM to Grace with "X-Mms-Sender-Visibility: Hide"
    Then the relay sends no mail

  @sut:relay @id:mm3-charged-reply @MM3-2.1.3.2-28
  Scenario: Nobody on the Internet pays for a reply
    When Alice submits an MM to Grace with "X-Mms-Reply-Charging: Accepted" and "X-Mms-Reply-Charging-ID: 1"
    Then the relay sends no mail

  @sut:relay @id:mm3-forwarded @MM3-2.1.3.2-30 @MM3-2.1.3.2-31
  Scenario: An MM that was forwarded twice becomes a mail that was resent twice
    Given Bob and Carol are online
    And Alice has sent an MM to Bob
    And Bob has forwarded it to Carol
    When Carol has forwarded it to Grace
    Then the mail is from the originator, and has a block of Resent- headers for each forwarder
    And the mail has no Resent-Count

  @sut:relay @id:mm3-utf-16 @MM3-2.1.3.2-34 @MM3-2.1.1-3
  Scenario: Text in UTF-16 is converted
    When Alice submits a text in UTF-16 to Grace
    And the relay sends the mail, unless it refuses the MM
    Then no text of the mail is in UTF-16
    And the mail has the MM's content, in MIME
