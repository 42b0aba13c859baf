Feature: MMS encoding, sending an MM
  An optional header that the product does not send leaves its row not-applicable.

  @sut:ua @id:enc-send-req
  @ENC-header-3 @ENC-header-4 @ENC-header-5 @ENC-header-6 @ENC-pdu-1 @ENC-value-7 @ENC-value-9 @ENC-value-15 @ENC-address-1
  @ENC-address-3 @ENC-frame-3
  Scenario: The headers of m-send-req
    Given Alice is online
    When Alice submits a small MM to Erin
    And the UA sends a submission
    Then the m-send-req has X-Mms-Transaction-ID
    And the m-send-req has X-Mms-MMS-Version
    And the m-send-req has From
    And the m-send-req has Content-Type
    And the m-send-req has at least one of To, Cc and Bcc
    And From is a Value-length, then 0x80 and an Encoded-string, or 0x81 alone
    And each To, Cc or Bcc is an Encoded-string
    And Content-Type is a media code, a media type as text, or a Value-length and either with parameters
    And each address is a device address with its /TYPE=, a mailbox or a short code
    And an address of the type PLMN, IPv4 or IPv6 has the form of that type
    And each Value-length counts the octets of its value

  @sut:ua @id:enc-send-req-options
  @ENC-value-13 @ENC-value-17 @ENC-value-19 @ENC-value-21 @ENC-value-22 @ENC-value-24 @ENC-value-42
  Scenario: The optional headers of m-send-req
    Given Alice is online
    When Alice submits a small MM to Erin with "Date: {now}", "X-Mms-Message-Class: Personal", "X-Mms-Expiry: 86400", "X-Mms-Delivery-Time: 60", "X-Mms-Priority: High" and "X-Mms-Delivery-Report: Yes"
    And the UA sends a submission
    Then Date is a Long-integer
    And X-Mms-Message-Class is an octet from 0x80 to 0x83, or a Token-text
    And X-Mms-Expiry is a Value-length, then 0x80 and a date, or 0x81 and a number of seconds
    And X-Mms-Delivery-Time is a Value-length, then 0x80 and a date, or 0x81 and a number of seconds
    And X-Mms-Priority is 0x80, 0x81 or 0x82
    And each X-Mms-Delivery-Report or X-Mms-Read-Report is 0x80 for Yes or 0x81 for No
    And each Long-integer has as few octets as it can

  @sut:ua @id:enc-send-req-hidden @needs:address-hiding
  @ENC-value-26
  Scenario: An m-send-req that asks to hide its sender
    Given Alice is online
    When Alice submits a small MM to Erin with "X-Mms-Sender-Visibility: Hide"
    And the UA sends a submission
    Then X-Mms-Sender-Visibility is 0x80 for Hide or 0x81 for Show

  @sut:ua @id:enc-send-req-auto
  @ENC-pdu-3
  Scenario: An m-send-req of class Auto
    Given Alice is online
    When Alice submits a small MM to Erin with "X-Mms-Message-Class: Auto"
    And the UA sends a submission
    Then an m-send-req of class Auto asks for no delivery or read report

  @sut:ua @id:enc-send-req-1-3
  @ENC-value-48 @ENC-value-50
  Scenario: The headers that version 1.3 adds to m-send-req
    Given Alice is online
    When Alice submits a small MM to Erin with "X-Mms-Content-Class: text" and "X-Mms-DRM-Content: No"
    And the UA sends a submission
    Then any other header that the specification defines, such as X-Mms-Content-Class, has a value of its grammar
    And any header known only from implementations, such as X-Mms-DRM-Content, has a value of their grammar

  @sut:relay @id:enc-send-conf
  @ENC-header-7 @ENC-header-8 @ENC-header-9 @ENC-pdu-4 @ENC-pdu-15 @ENC-value-33 @ENC-value-37 @ENC-value-38 @ENC-value-45
  Scenario: The headers of m-send-conf
    Given Alice and Bob are online
    When Alice submits a small MM to Bob
    And Alice receives a submit response
    Then the m-send-conf has X-Mms-Transaction-ID
    And the m-send-conf has X-Mms-MMS-Version
    And the m-send-conf has X-Mms-Response-Status
    And an m-send-conf that says Ok has Message-ID
    And the m-send-conf has no body
    And Message-ID is a Text-string
    And X-Mms-Response-Status is an octet from 0x80 to 0x88, 0xC0 to 0xC4, or 0xE0 to 0xEB
    And X-Mms-Response-Text is an Encoded-string
    And Message-ID has no angle brackets around it
