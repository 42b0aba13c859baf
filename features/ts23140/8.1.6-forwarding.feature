Feature: TS 23.140 8.1.6, the forward request and its response

  @sut:ua @id:ua-forwards @MMS-8.1.6.1-1 @MMS-8.1.6.3-1 @MMS-8.1.6.3-2 @MMS-8.1.6.4-1 @MMS-8.1.6.4-2
  Scenario: The UA has the relay forward an MM
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    When Alice forwards it to Erin and Frank
    Then the UA sends a forward request
    And the forward request names the recipients whom the user chose
    And the forward request has the reference that the notification gave
    And the forward request has the UA's own address, or leaves it to the relay
    And any date in the forward request is the present

  @sut:ua @id:ua-forwards-choices @MMS-8.1.6.3-3 @MMS-8.1.6.3-4 @MMS-8.1.6.3-5 @MMS-8.1.6.3-6
  Scenario: The forward request says what the user chose
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    When Alice has forwarded it to Frank with "X-Mms-Expiry: 86400", "X-Mms-Delivery-Time: 3600", "X-Mms-Delivery-Report: Yes" and "X-Mms-Read-Report: Yes"
    Then the forward request has the expiry that the user chose
    And the forward request has the earliest time of delivery that the user chose
    And the forward request asks for a delivery report as the user chose
    And the forward request asks for a read report as the user chose

  @sut:relay @id:forward-answered @MMS-8.1.6.1-2 @MMS-8.1.6.1-3 @MMS-8.1.6.4-3
  Scenario: A forward request is answered
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Carol
    Then Bob receives a forward response
    And the response has the transaction id of the request
    And the forward response has a status, which is Ok if the MM is forwarded

  @sut:relay @id:forward-message-id @MMS-8.1.6.4-4
  Scenario: A forwarded MM gets a Message ID
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob has forwarded it to Carol
    Then an accepted forward request is given a Message ID

  @sut:relay @id:forward-unknown @MMS-8.1.6.2-1
  Scenario: An unknown reference gives an error status
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob forwards an MM that does not exist to Carol
    Then the response has an error status

  @sut:relay @id:forward-expired @MMS-8.1.6.2-2 @slow
  Scenario: An expired MM gives an error status
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob with "X-Mms-Expiry: 4"
    And Bob answers the notification with "X-Mms-Status: Deferred"
    When the MM expires
    And Bob forwards it to Carol
    Then the response has an error status

  @sut:relay @id:forward-refused @MMS-8.1.6.2-3
  Scenario: A refusal on other grounds has an error status
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Mallory
    And the relay does not take it
    Then the response has an error status

  @sut:ua @id:forward-unanswered @MMS-8.1.6.2-4 @slow
  Scenario: The UA recovers from a forward request that is not answered
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    And the relay leaves retrievals and forward requests unanswered
    And Alice has forwarded it to Frank
    When the relay behaves again
    And the relay notifies Alice of an MM from Erin
    Then sooner or later the UA fetches or defers an MM

  @sut:ua @id:forward-status-text-shown @MMS-8.1.6.3-7
  Scenario: The user is shown why her request was refused
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    And the relay writes each forward response with "X-Mms-Response-Status: Error-permanent-service-denied", "X-Mms-Response-Text: Out of credit" and "Message-ID:"
    When Alice has forwarded it to Frank
    Then Alice is shown the text "Out of credit"

  @sut:relay @id:forward-to-several @MMS-8.1.6.3-8
  Scenario: A forward request may name several recipients
    Given Alice, Bob, Carol and Dave are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Carol with "Cc: {Dave}"
    Then the relay accepts it
    And the relay passes the MM on to Carol and Dave

  @sut:relay @id:forward-bare @MMS-8.1.6.3-9
  Scenario: A forward request needs only a recipient and the reference
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Carol with "From: 0x0181"
    Then the relay accepts it

  @sut:relay @id:forward-full @MMS-8.1.6.3-10
  Scenario: A forward request may have every element
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Carol with "From: {Bob}", "Date: {now}", "X-Mms-Expiry: 86400", "X-Mms-Delivery-Time: {now}", "X-Mms-Delivery-Report: Yes" and "X-Mms-Read-Report: Yes"
    Then the relay accepts it

  @sut:ua @id:forward-status-text-tolerated @MMS-8.1.6.4-5
  Scenario Outline: The UA goes on after a forward response with any status text
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    And the relay writes each forward response with "X-Mms-Response-Text: <text>"
    When Alice has forwarded it to Frank
    And the relay notifies Alice of an MM from Erin
    Then the UA fetches or defers the MM

    Examples:
      | case   | text      |
      | absent |           |
      | korean | 전달 완료 |
