Feature: TS 23.140 7.1.4, forwarding without prior retrieval

  @sut:ua @id:ua-forwards-unread @MMS-7.1.4-1 @MMS-7.1.4-2
  Scenario: A UA that forwards adds no content and sends no read report
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin with "X-Mms-Read-Report: Yes"
    When Alice has forwarded it to Frank
    Then the forward request has no content
    And the UA sends no read report

  @sut:relay @id:forward-unretrieved @MMS-7.1.4-3
  Scenario: An MM need not be retrieved to be forwarded
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    And Bob answers the notification with "X-Mms-Status: Deferred"
    When Bob forwards it to Carol
    Then the relay accepts it

  @sut:relay @id:forward-unchanged @MMS-7.1.4-4 @MMS-7.1.4-5
  Scenario: Forwarding leaves the elements of the MM as they are
    Given Alice, Bob and Carol are online
    And Alice has sent a presentation to Bob with "Subject: 0x06EA7FED959C00", "X-Mms-Message-Class: Informational" and "X-Mms-Priority: High"
    When Bob has forwarded it to Carol
    And Carol retrieves it
    Then the forwarded MM has the parts of the original, and no others
    And the forwarded MM has the subject, class and priority of the original

  @sut:relay @id:forward-unchanged-to-mm4 @MMS-7.1.4-4 @MMS-7.1.4-5 @needs:mm4
  Scenario: It also does so on the way to another operator
    Given Alice and Bob are online
    And Alice has sent a presentation to Bob with "Subject: 0x06EA7FED959C00", "X-Mms-Message-Class: Informational" and "X-Mms-Priority: High"
    When Bob has forwarded it to Erin
    Then the forwarded MM has the parts of the original, and no others
    And the forwarded MM has the subject, class and priority of the original

  @sut:relay @id:forward-answered-at-once @MMS-7.1.4-6
  Scenario: The response does not wait for the delivery
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Carol, for delivery after the time allowed for a response
    Then Bob receives a forward response

  @sut:relay @id:forward-held-back @MMS-7.1.4-7 @slow
  Scenario: A forwarded MM waits for its earliest time of delivery
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Carol with "X-Mms-Delivery-Time: 5"
    And the relay accepts it
    Then Carol is notified once that time has come
    And the MM does not leave before its earliest time of delivery

  @sut:relay @id:forward-not-held-back @MMS-7.1.4-8
  Scenario: A relay with no deferred delivery forwards at once
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Carol with "X-Mms-Delivery-Time: 3600"
    And the relay accepts it
    Then the relay passes the MM on to Carol

  @sut:relay @id:forward-completed @MMS-7.1.4-9 @MMS-7.1.4-12 @MMS-7.1.4-13 @MMS-7.1.4-15
  Scenario: The relay supplies the forwarder's address and the time
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob with "Date: {now-7200}"
    When Bob has forwarded it to Carol with "From: 0x0181"
    And Carol retrieves it
    Then the relay has filled in the forwarder's address
    And the forwarded MM names the forwarder as its sender
    And the forwarded MM is dated when the forward request came
    And any time that the forwarded MM gives for the submission is right

  @sut:relay @id:forward-signed-and-dated @MMS-7.1.4-12 @MMS-7.1.4-14 @MMS-7.1.4-16
  Scenario: The relay may keep or override the forwarder's address and time
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob with "Date: {now-7200}"
    When Bob has forwarded it to Carol with "From: {Bob}" and "Date: {now-3600}"
    And Carol retrieves it
    Then the forwarded MM names the forwarder as its sender
    And the forwarded MM has the address that the forwarder gave, or the one on record
    And the forwarded MM has the forwarder's date or the relay's

  @sut:relay @id:forward-hidden @MMS-7.1.4-10 @MMS-7.1.4-11
  Scenario: The originator stays hidden, and the forwarder does not become so
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    When Bob has forwarded it to Carol
    And Carol retrieves it
    Then the hidden originator is nowhere in the forwarded MM
    And the forwarder is not hidden in her turn

  @sut:relay @id:forward-hidden-to-mm4 @MMS-7.1.4-10 @MMS-7.1.4-11 @needs:mm4
  Scenario: Another operator gets neither her address nor her request
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    When Bob has forwarded it to Erin
    Then the hidden originator is nowhere in the forwarded MM
    And the forwarder is not hidden in her turn

  @sut:relay @id:forward-to-subscriber @MMS-7.1.4-17
  Scenario: A subscriber is notified of what is forwarded to her
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Carol
    And the relay accepts it
    Then the relay passes the MM on to Carol

  @sut:relay @id:forward-to-other-operator @MMS-7.1.4-18
  Scenario: What is forwarded to another operator goes to its relay
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob forwards it to Erin
    And the relay accepts it
    Then the relay passes the MM on to Erin

  @sut:relay @id:forward-report-requests @MMS-7.1.4-19 @MMS-7.1.4-20
  Scenario Outline: The forwarder's report requests pass unaltered
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob has forwarded it to Carol with "X-Mms-Delivery-Report: <delivery>" and "X-Mms-Read-Report: <read>"
    And Carol retrieves it
    Then the forwarded MM asks for a delivery report just if the forwarder did
    And the forwarded MM asks for a read report just if the forwarder did

    Examples:
      | case     | delivery | read |
      | delivery | Yes      | No   |
      | read     | No       | Yes  |

  @sut:relay @id:forward-report-requests-to-mm4 @MMS-7.1.4-19 @MMS-7.1.4-20 @needs:mm4
  Scenario Outline: They also pass to another operator
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob has forwarded it to Erin with "X-Mms-Delivery-Report: <delivery>" and "X-Mms-Read-Report: <read>"
    Then the forwarded MM asks for a delivery report just if the forwarder did
    And the forwarded MM asks for a read report just if the forwarder did

    Examples:
      | case     | delivery | read |
      | delivery | Yes      | No   |
      | read     | No       | Yes  |

  @sut:relay @id:forward-twice-to-mm4 @MMS-7.1.4-22 @MMS-7.1.4-23
  Scenario: The other relay learns of both forwards
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    And Bob has forwarded it to Carol
    When Carol has forwarded it to Erin
    Then the other relay is told how often the MM has been forwarded
    And the other relay is told of everyone who has forwarded the MM

  @sut:relay @id:forward-back-to-mm4 @MMS-7.1.4-22 @MMS-7.1.4-23
  Scenario: The count and the list go on from what another relay gave
    Given Bob is online
    And Erin has sent an MM to Bob with "X-Mms-Previously-Sent-By: 0, +12025550142/TYPE=PLMN" and "X-Mms-Previously-Sent-Date: 0, {now-7200}"
    When Bob has forwarded it to Frank
    Then the other relay is told how often the MM has been forwarded
    And the other relay is told of everyone who has forwarded the MM

  @sut:relay @id:forward-reported @MMS-7.1.4-24
  Scenario: The originator learns that her MM was forwarded
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob has forwarded it to Carol
    Then Alice receives a delivery report with "X-Mms-Status: Forwarded"
