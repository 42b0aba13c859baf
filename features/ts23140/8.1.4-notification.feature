Feature: TS 23.140 8.1.4, notification

  @sut:ua @id:notification-response @MMS-8.1.4.1-1
  Scenario: A UA that retrieves at once still answers the notification
    Given Alice is online
    And Alice's UA retrieves at once
    When the relay notifies Alice of an MM from Erin
    Then the UA sends a notification response

  @sut:ua @id:notifications-pending @MMS-8.1.4.1-2
  Scenario: Of two pending notifications, each response says which it answers
    Given Alice is online
    And the relay needs half a second for each answer
    When the relay notifies Alice of an MM from Erin with "Subject: One"
    And the relay notifies Alice of an MM from Erin with "Subject: Two"
    Then each notification has had a response of its own
    And the notification response has the transaction id of a notification

  @sut:ua @id:notification-not-understood @MMS-8.1.4.2-1
  Scenario: A notification of an unknown major version is answered
    Given Alice is online
    And the relay writes each notification with "X-Mms-MMS-Version: 2.0"
    When the relay notifies Alice of an MM from Erin
    Then the UA answers that it has not taken the MM

  @sut:relay @id:notification-repeated @MMS-8.1.4.2-2 @MMS-8.1.4.2-3 @slow
  Scenario: A notification that is not answered comes again
    Given Alice and Bob are online
    When Alice has sent an MM to Bob with "Subject: Lunch"
    Then Bob is notified again after the relay's retry time
    And a repeated notification is the same as the first

  @sut:relay @id:notification-options @MMS-8.1.4.3-1 @MMS-8.1.4.3-7 @MMS-8.1.4.3-8
  Scenario Outline: What a notification tells of the MM is true
    Given Alice and Bob are online
    When Alice has sent an MM to Bob with "Subject: <subject>" and "X-Mms-Delivery-Report: <report>"
    Then any sender in the notification is the originator
    And any subject in the notification is that of the MM
    And the notification asks for a delivery report only if the sender did

    Examples:
      | report | subject          |
      | Yes    | Lunch            |
      | No     | 0x06EA7FED959C00 |

  @sut:relay @id:notification-hides-sender @MMS-8.1.4.3-2
  Scenario: A notification does not show a hidden sender
    Given Alice and Bob are online
    When Alice has sent an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    Then the hidden sender is nowhere in the notification

  @sut:relay @id:notification-of-forward @MMS-8.1.4.3-3 @needs:forwarding
  Scenario: The notification of a forwarded MM names the forwarder
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob
    When Bob has forwarded it to Carol
    Then any sender in the notification is the latest forwarder

  @sut:ua @id:notification-report-refused @MMS-8.1.4.3-10
  Scenario: The UA passes on that its user allows no delivery report
    Given Alice is online
    And Alice's UA refuses delivery reports
    When Alice has been notified of an MM from Erin with "X-Mms-Delivery-Report: Yes"
    Then the UA sends a notification response with "X-Mms-Report-Allowed: No"

  @sut:ua @id:notification-status @MMS-8.1.4.3-11
  Scenario Outline: The UA says what it does with the MM
    Given Alice is online
    And Alice's UA <habit>
    When Alice has been notified of an MM from Erin
    Then the status in the notification response agrees with what the UA did

    Examples:
      | habit             |
      | retrieves at once |
      | defers retrieval  |
      | rejects MMs       |

  @sut:relay @id:notification-report-allowed @MMS-8.1.4.3-12
  Scenario Outline: The response may allow a report, refuse it, or say nothing
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob answers the notification with "X-Mms-Report-Allowed: <value>"
    Then the relay takes that without an error

    Examples:
      | case    | value |
      | allowed | Yes   |
      | refused | No    |
      | absent  |       |

  @sut:relay @id:notification-any-status @MMS-8.1.4.3-13
  Scenario Outline: Any status answers the notification
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob <answers>
    Then the relay takes that without an error
    And Bob is not notified again

    Examples:
      | status    | answers                                                |
      | retrieved | retrieves it at once                                   |
      | deferred  | answers the notification with "X-Mms-Status: Deferred" |
      | rejected  | answers the notification with "X-Mms-Status: Rejected" |

  @sut:relay @id:notification-table-5 @MMS-8.1.4.4-1 @MMS-8.1.4.4-2 @MMS-8.1.4.4-3 @MMS-8.1.4.4-4
  Scenario: The relay supplies the mandatory elements that the sender left out
    Given Alice and Bob are online
    When Alice has sent a presentation to Bob
    Then the notification gives the class of the MM
    And the notification of an MM with no class says Personal
    And the notification gives roughly the size of the MM
    And the notification gives a time of expiry

  @sut:relay @id:notification-class-and-expiry @MMS-8.1.4.4-1 @MMS-8.1.4.4-4
  Scenario: The notification has the sender's class and expiry
    Given Alice and Bob are online
    When Alice has sent an MM to Bob with "X-Mms-Message-Class: Informational" and "X-Mms-Expiry: 7200"
    Then the notification gives the class of the MM
    And the notification gives a time of expiry

  @sut:relay @id:notification-reference @MMS-8.1.4.4-5
  Scenario: The reference is all that a UA needs to retrieve the MM
    Given Alice and Bob are online
    When Alice has sent an MM to Bob
    Then the notification gives a reference
    And Bob can retrieve it by that reference alone

  @sut:ua @id:notification-bare @MMS-8.1.4.4-6
  Scenario: A notification needs no sender and no subject
    Given Alice is online
    And the relay writes each notification with "From:" and "Subject:"
    When the relay notifies Alice of an MM from Erin
    Then the UA fetches or defers the MM

  @sut:ua @id:notification-full @MMS-8.1.4.4-7
  Scenario: A notification may have every optional element
    Given Alice is online
    And the relay writes each notification with "X-Mms-Reply-Charging: Accepted", "X-Mms-Reply-Charging-Deadline: 3600" and "X-Mms-Reply-Charging-Size: 1000"
    And the relay writes each notification with "X-Mms-Reply-Charging-ID: earlier-mm" and "X-Mms-Priority: High"
    When the relay notifies Alice of an MM from Erin with "Subject: Lunch" and "X-Mms-Delivery-Report: Yes"
    Then the UA fetches or defers the MM
