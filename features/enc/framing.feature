Feature: MMS encoding, the framing and order of headers
  Each row is judged on every PDU. These scenarios provoke the simplest.

  @sut:ua @id:enc-ua-framing
  @ENC-header-1 @ENC-order-1 @ENC-order-3 @ENC-order-5 @ENC-value-1 @ENC-value-3 @ENC-value-5 @ENC-frame-1 @ENC-frame-5 @ENC-frame-7
  @ENC-frame-11
  Scenario: A PDU of the UA is a run of headers that opens with its type, transaction id and version
    Given Alice is online
    When the relay notifies Alice of an MM from Erin
    And the UA sends a notification response
    Then the PDU has X-Mms-Message-Type
    And X-Mms-Message-Type is the first header
    And any X-Mms-Transaction-ID is the second header
    And X-Mms-MMS-Version comes next after the type and any transaction id
    And X-Mms-Message-Type is an octet from 0x80 to 0x97
    And X-Mms-Transaction-ID is a Text-string
    And X-Mms-MMS-Version is a Short-integer with a major version of 1 to 7
    And the PDU does not end inside a header
    And each header begins with a Short-integer or a token
    And each header code is an assigned one
    And a header that is not a list appears once

  @sut:relay @id:enc-relay-framing
  @ENC-header-2 @ENC-order-2 @ENC-order-4 @ENC-order-6 @ENC-value-2 @ENC-value-4 @ENC-value-6 @ENC-frame-2 @ENC-frame-6 @ENC-frame-8
  @ENC-frame-12
  Scenario: A PDU of the relay is a run of headers that opens with its type, transaction id and version
    Given Alice and Bob are online
    When Alice submits a small MM to Bob
    And Alice receives a submit response
    Then the PDU has X-Mms-Message-Type
    And X-Mms-Message-Type is the first header
    And any X-Mms-Transaction-ID is the second header
    And X-Mms-MMS-Version comes next after the type and any transaction id
    And X-Mms-Message-Type is an octet from 0x80 to 0x97
    And X-Mms-Transaction-ID is a Text-string
    And X-Mms-MMS-Version is a Short-integer with a major version of 1 to 7
    And the PDU does not end inside a header
    And each header begins with a Short-integer or a token
    And each header code is an assigned one
    And a header that is not a list appears once

  @sut:ua @id:enc-ua-application-header
  @ENC-frame-9
  Scenario: An application header that the UA sends
    Given Alice is online
    When Alice submits a small MM to Erin with "X-Note: plain"
    And the UA sends a submission
    Then an application header is a Token-text and a Text-string

  @sut:relay @id:enc-relay-application-header
  @ENC-frame-10
  Scenario: An application header that the relay passes on
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Note: plain"
    When Bob tries to retrieve it
    And Bob receives a retrieve response
    Then an application header is a Token-text and a Text-string
