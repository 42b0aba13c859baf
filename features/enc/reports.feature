Feature: MMS encoding, delivery and read reports
  The tables of these PDUs were not available, so a missing header gives a warning.

  @sut:relay @id:enc-delivery-ind
  @ENC-header-31 @ENC-pdu-21 @ENC-value-29
  Scenario: The headers of m-delivery-ind
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob retrieves it at once
    And Alice receives a delivery report
    Then the m-delivery-ind has X-Mms-MMS-Version, Message-ID, To, Date and X-Mms-Status
    And the m-delivery-ind has no body
    And X-Mms-Status is an octet from 0x80 to 0x87

  @sut:ua @id:enc-read-rec-ind @needs:read-report
  @ENC-header-32 @ENC-pdu-22 @ENC-value-30 @ENC-value-32 @ENC-value-44 @ENC-frame-13
  Scenario: The headers of m-read-rec-ind
    Given Alice is online
    And Alice has been notified of an MM from Erin with "X-Mms-Read-Report: Yes"
    When Alice reads it
    And the UA sends a read report
    Then the m-read-rec-ind has X-Mms-MMS-Version, Message-ID, To, From and X-Mms-Read-Status
    And the m-read-rec-ind has no body
    And X-Mms-Read-Status is 0x80 or 0x81
    And Message-ID is a Text-string
    And Message-ID has no angle brackets around it
    And the type of the PDU exists in the version that it states

  @sut:relay @id:enc-read-orig-ind
  @ENC-header-33 @ENC-pdu-10 @ENC-pdu-23 @ENC-value-31 @ENC-frame-14
  Scenario: The headers of m-read-orig-ind
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Read-Report: Yes"
    When Bob retrieves it at once
    And Bob reads it
    And Alice receives a read report
    Then the m-read-orig-ind has X-Mms-MMS-Version, Message-ID, To, From, Date and X-Mms-Read-Status
    And any From of the m-read-orig-ind is not the insert-address token
    And the m-read-orig-ind has no body
    And X-Mms-Read-Status is 0x80 or 0x81
    And the type of the PDU exists in the version that it states
