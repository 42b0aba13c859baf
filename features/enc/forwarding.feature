Feature: MMS encoding, forwarding

  @sut:ua @id:enc-forward-req @needs:forwarding
  @ENC-header-24 @ENC-header-25 @ENC-header-26 @ENC-header-27 @ENC-pdu-2 @ENC-pdu-19 @ENC-value-34 @ENC-value-46
  Scenario: The headers of m-forward-req
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    When Alice forwards it to Frank
    And the UA sends a forward request
    Then the m-forward-req has X-Mms-Transaction-ID
    And the m-forward-req has X-Mms-MMS-Version
    And the m-forward-req has From
    And the m-forward-req has X-Mms-Content-Location
    And the m-forward-req has at least one of To, Cc and Bcc
    And the m-forward-req has no body
    And X-Mms-Content-Location is a Text-string
    And X-Mms-Content-Location is an absolute URI

  @sut:relay @id:enc-forward-conf @needs:forwarding
  @ENC-header-28 @ENC-header-29 @ENC-header-30 @ENC-pdu-5 @ENC-pdu-20
  Scenario: The headers of m-forward-conf
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Alice
    And Bob receives a forward response
    Then the m-forward-conf has X-Mms-Transaction-ID
    And the m-forward-conf has X-Mms-MMS-Version
    And the m-forward-conf has X-Mms-Response-Status
    And an m-forward-conf that says Ok has Message-ID
    And the m-forward-conf has no body

  @sut:relay @id:enc-previously-sent @needs:forwarding
  @ENC-value-40 @ENC-value-41
  Scenario: The earlier senders of a forwarded MM
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    And Bob has forwarded it to Carol
    When Carol tries to retrieve it
    And Carol receives a retrieve response
    Then X-Mms-Previously-Sent-By is a Value-length, a count and an Encoded-string
    And X-Mms-Previously-Sent-Date is a Value-length, a count and a date
