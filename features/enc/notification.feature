Feature: MMS encoding, notification

  @sut:relay @id:enc-notification-ind
  @ENC-header-10 @ENC-header-11 @ENC-header-12 @ENC-header-13 @ENC-header-14 @ENC-header-15 @ENC-pdu-7 @ENC-pdu-8 @ENC-pdu-16
  @ENC-value-18 @ENC-value-20 @ENC-value-35 @ENC-value-36 @ENC-value-43 @ENC-value-47 @ENC-frame-4
  Scenario: The headers of m-notification-ind
    Given Alice and Bob are online
    When Alice has sent an MM to Bob
    Then the m-notification-ind has X-Mms-Transaction-ID
    And the m-notification-ind has X-Mms-MMS-Version
    And the m-notification-ind has X-Mms-Message-Class
    And the m-notification-ind has X-Mms-Message-Size
    And the m-notification-ind has X-Mms-Expiry
    And the m-notification-ind has X-Mms-Content-Location
    And the X-Mms-Expiry of the m-notification-ind is relative
    And any From of the m-notification-ind is not the insert-address token
    And the m-notification-ind has no body
    And X-Mms-Message-Class is an octet from 0x80 to 0x83, or a Token-text
    And X-Mms-Expiry is a Value-length, then 0x80 and a date, or 0x81 and a number of seconds
    And X-Mms-Content-Location is a Text-string
    And X-Mms-Message-Size is a Long-integer
    And each Long-integer has as few octets as it can
    And X-Mms-Content-Location is an absolute URI
    And each Value-length counts the octets of its value

  @sut:relay @id:enc-push
  @ENC-push-1 @ENC-push-2 @ENC-push-3 @ENC-push-4
  Scenario: The WAP push around a notification
    Given Alice and Bob are online
    When Alice has sent an MM to Bob
    Then what goes to the push port is a connectionless push, of the PDU type 0x06
    And the content type and headers of the push are well-formed and fill their stated length
    And the content type of the push is application/vnd.wap.mms-message
    And the X-Wap-Application-Id of the push is 4, or x-wap-application:mms.ua

  @sut:ua @id:enc-notifyresp-ind
  @ENC-header-16 @ENC-header-17 @ENC-header-18 @ENC-pdu-17 @ENC-value-27 @ENC-value-28
  Scenario: The headers of m-notifyresp-ind
    Given Alice is online
    When the relay notifies Alice of an MM from Erin
    And the UA sends a notification response
    Then the m-notifyresp-ind has X-Mms-Transaction-ID
    And the m-notifyresp-ind has X-Mms-MMS-Version
    And the m-notifyresp-ind has X-Mms-Status
    And the m-notifyresp-ind has no body
    And X-Mms-Report-Allowed is 0x80 for Yes or 0x81 for No
    And X-Mms-Status is an octet from 0x80 to 0x87
