Feature: MMS encoding, retrieval and acknowledgement

  @sut:relay @id:enc-retrieve-conf
  @ENC-header-19 @ENC-header-20 @ENC-header-21 @ENC-pdu-6 @ENC-pdu-9 @ENC-pdu-11 @ENC-pdu-13 @ENC-pdu-14 @ENC-pdu-24 @ENC-pdu-25
  @ENC-value-8 @ENC-value-10 @ENC-value-14 @ENC-value-16 @ENC-value-39 @ENC-address-2 @ENC-address-4
  Scenario: The headers of m-retrieve-conf
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob tries to retrieve it
    And Bob receives a retrieve response
    Then the m-retrieve-conf has X-Mms-MMS-Version
    And the m-retrieve-conf has Date
    And the m-retrieve-conf has Content-Type
    And an m-retrieve-conf of version 1.3 that carries the MM has Message-ID
    And any From of the m-retrieve-conf is not the insert-address token
    And any limits on a reply come with X-Mms-Reply-Charging
    And a body follows the headers of the m-retrieve-conf
    And an m-retrieve-conf with X-Mms-Retrieve-Status has a body
    And the m-retrieve-conf has no Bcc
    And the m-retrieve-conf has no X-Mms-Response-Status, as its status goes in X-Mms-Retrieve-Status
    And From is a Value-length, then 0x80 and an Encoded-string, or 0x81 alone
    And each To, Cc or Bcc is an Encoded-string
    And Date is a Long-integer
    And Content-Type is a media code, a media type as text, or a Value-length and either with parameters
    And X-Mms-Retrieve-Status is 0x80, or an octet from 0xC0 to 0xC2 or 0xE0 to 0xE3
    And each address is a device address with its /TYPE=, a mailbox or a short code
    And an address of the type PLMN, IPv4 or IPv6 has the form of that type

  @sut:relay @id:enc-retrieve-conf-options
  @ENC-value-23 @ENC-value-25
  Scenario: The optional headers of m-retrieve-conf
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Priority: High", "X-Mms-Delivery-Report: No" and "X-Mms-Read-Report: Yes"
    When Bob tries to retrieve it
    And Bob receives a retrieve response
    Then X-Mms-Priority is 0x80, 0x81 or 0x82
    And each X-Mms-Delivery-Report or X-Mms-Read-Report is 0x80 for Yes or 0x81 for No

  @sut:relay @id:enc-retrieve-conf-1-3
  @ENC-value-49 @ENC-value-51
  Scenario: The headers that version 1.3 adds to m-retrieve-conf
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-MMS-Version: 1.3", "X-Mms-Content-Class: text" and "X-Mms-DRM-Content: No"
    When Bob tries to retrieve it
    And Bob receives a retrieve response
    Then any other header that the specification defines, such as X-Mms-Content-Class, has a value of its grammar
    And any header known only from implementations, such as X-Mms-DRM-Content, has a value of their grammar

  @sut:ua @id:enc-acknowledge-ind
  @ENC-header-22 @ENC-header-23 @ENC-pdu-18
  Scenario: The headers of m-acknowledge-ind
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    When Alice retrieves it
    And the UA sends an acknowledgement
    Then the m-acknowledge-ind has X-Mms-Transaction-ID
    And the m-acknowledge-ind has X-Mms-MMS-Version
    And the m-acknowledge-ind has no body
