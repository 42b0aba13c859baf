Feature: TS 23.140 8.1.5, retrieval

  @sut:ua @id:ua-retrieves @MMS-8.1.5.1-1 @MMS-8.1.5.4-1
  Scenario: The UA asks for the MM by its reference
    Given Alice is online
    And the relay notifies Alice of an MM from Erin
    When Alice retrieves it, unless her UA does so by itself
    Then the UA fetches the MM
    And the retrieval has the reference that the notification gave

  @sut:relay @id:retrieve-answered @MMS-8.1.5.1-2
  Scenario: A deferred MM can be retrieved
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob answers the notification with "X-Mms-Status: Deferred"
    Then Bob retrieves it

  @sut:ua @id:ua-acknowledges @MMS-8.1.5.1-3 @MMS-8.1.5.1-4
  Scenario: The UA acknowledges a deferred retrieval
    Given Alice is online
    And Alice's UA defers retrieval
    And the relay writes each retrieve response with "X-Mms-Transaction-ID: retrieval-1"
    And Alice has been notified of an MM from Erin
    When Alice retrieves it
    And the UA fetches the MM
    Then the UA sends an acknowledgement
    And the acknowledgement has the transaction id of the retrieve response

  @sut:relay @id:retrieve-unknown @MMS-8.1.5.2-1 @MMS-8.1.5.3-15
  Scenario: An unknown reference gives an error
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob tries to retrieve an MM that does not exist
    Then the retrieval ends in an error
    And the response to a failed retrieval has an error status

  @sut:relay @id:retrieve-expired @MMS-8.1.5.2-2 @slow
  Scenario: An expired MM gives an error
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Expiry: 4"
    And Bob answers the notification with "X-Mms-Status: Deferred"
    When the MM expires
    And Bob tries to retrieve it
    Then the retrieval ends in an error

  @sut:ua @id:retrieve-unanswered @MMS-8.1.5.2-3 @slow
  Scenario: The UA recovers from a retrieval that is not answered
    Given Alice is online
    And the relay leaves retrievals and forward requests unanswered
    And the relay notifies Alice of an MM from Erin
    And Alice retrieves it, unless her UA does so by itself
    And the UA fetches the MM
    When the relay behaves again
    And the relay notifies Alice of an MM from Erin
    Then sooner or later the UA fetches or defers an MM

  @sut:relay @id:retrieve-barred @MMS-8.1.5.3-16
  Scenario: A recipient with no credit is told why she cannot have the MM
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    And the relay denies Bob service for the reason "accounting"
    When Bob tries to retrieve it
    Then the error says that the service is denied

  @sut:relay @id:retrieve-hides-sender @MMS-8.1.5.3-1
  Scenario: The retrieved MM does not show a hidden sender
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "From: {Alice}" and "X-Mms-Sender-Visibility: Hide"
    When Bob retrieves it
    Then the hidden sender is nowhere in the retrieved MM

  @sut:relay @id:retrieve-recipients @MMS-8.1.5.3-3
  Scenario: The retrieved MM shows only its open recipients
    Given Alice, Bob, Carol and Dave are online
    And Alice has sent an MM to Bob with "Cc: {Carol}" and "Bcc: {Dave}"
    When Bob retrieves it
    Then any To and Cc of the retrieved MM are its recipients

  @sut:relay @id:retrieve-plain @MMS-8.1.5.3-6 @MMS-8.1.5.4-2 @MMS-8.1.5.4-3 @MMS-8.1.5.4-5
  Scenario: The relay adds to a bare MM what is mandatory, and no more
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob retrieves it
    Then the retrieved MM has its Message ID
    And the retrieved MM names its originator
    And the retrieved MM is dated when it was last sent
    And the retrieved MM has no subject, class or priority that it was sent without

  @sut:relay @id:retrieve-status @MMS-8.1.5.3-14
  Scenario: An MM does not come with an error
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "Subject: Lunch"
    When Bob tries to retrieve it
    Then any status that comes with the MM is Ok

  @sut:relay @id:retrieve-qualified @MMS-8.1.5.3-5 @MMS-8.1.5.3-8 @MMS-8.1.5.4-6 @MMS-8.1.5.4-7 @MMS-8.1.5.4-8
  Scenario Outline: Class, priority, subject and report requests reach the recipient
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "Subject: <subject>", "X-Mms-Message-Class: <class>", "X-Mms-Priority: <priority>", "X-Mms-Delivery-Report: <delivery>" and "X-Mms-Read-Report: <read>"
    When Bob retrieves it
    Then the retrieved MM has the subject that it was sent with
    And the retrieved MM has the class that it was sent with
    And the retrieved MM has the priority that it was sent with
    And the retrieved MM asks for a delivery report only if the sender did
    And the retrieved MM asks for a read report just if the sender did

    Examples:
      | priority | class         | subject          | delivery | read |
      | High     | Advertisement | Lunch at noon?   | No       | Yes  |
      | Low      | Informational | 0x06EA7FED959C00 | Yes      | No   |

  @sut:relay @id:retrieve-qualified-from-mm4 @MMS-8.1.5.3-5 @MMS-8.1.5.3-8 @MMS-8.1.5.4-3 @MMS-8.1.5.4-5 @MMS-8.1.5.4-6 @MMS-8.1.5.4-7 @MMS-8.1.5.4-8 @needs:mm4
  Scenario Outline: They also reach her from another operator
    Given Bob is online
    And Erin has sent an MM to Bob with "Date: {now-3600}", "X-Mms-Expiry: 7200", "Subject: <subject>", "X-Mms-Message-Class: <class>", "X-Mms-Priority: <priority>", "X-Mms-Delivery-Report: <delivery>" and "X-Mms-Read-Report: <read>"
    When Bob retrieves it
    Then the retrieved MM names its originator
    And the retrieved MM is dated when it was last sent
    And the retrieved MM has the subject that it was sent with
    And the retrieved MM has the class that it was sent with
    And the retrieved MM has the priority that it was sent with
    And the retrieved MM asks for a delivery report only if the sender did
    And the retrieved MM asks for a read report just if the sender did

    Examples:
      | priority | class         | subject        | delivery | read |
      | High     | Advertisement | Lunch at noon? | No       | Yes  |
      | Low      | Informational | 한             | Yes      | No   |

  @sut:relay @id:retrieve-further-qualifiers @MMS-8.1.5.3-7
  Scenario: Further qualifiers reach the recipient
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with the qualifiers that the relay declares
    When Bob retrieves it
    Then the retrieved MM has the further qualifiers that it was sent with

  @sut:relay @id:retrieve-content @MMS-8.1.5.4-4 @MMS-8.1.5.4-11
  Scenario: Each part arrives with its bytes, type and character set
    Given Alice and Bob are online
    And Alice has sent a presentation to Bob
    When Bob retrieves it
    Then the retrieved MM has the bytes of each part that was sent
    And the content types of the retrieved MM describe its body and its parts

  @sut:relay @id:retrieve-content-from-mm4 @MMS-8.1.5.4-4 @MMS-8.1.5.4-11 @needs:mm4
  Scenario: Parts from another operator arrive without their transfer encoding
    Given Bob is online
    And Erin has sent a presentation to Bob
    When Bob retrieves it
    Then the retrieved MM has the bytes of each part that was sent
    And the content types of the retrieved MM describe its body and its parts

  # A relay may set a lower limit on the size.
  @sut:relay @id:retrieve-megabyte @MMS-8.1.4.4-3 @MMS-8.1.5.4-11 @optional
  Scenario: A large MM arrives whole
    Given Alice and Bob are online
    When Alice submits a megabyte MM to Bob
    Then the relay accepts it
    When Bob retrieves it
    Then the notification gives roughly the size of the MM
    And the retrieved MM has the bytes of each part that was sent

  @sut:relay @id:retrieve-history @MMS-8.1.5.3-2 @MMS-8.1.5.3-18 @MMS-8.1.5.3-19 @MMS-8.1.5.3-20 @MMS-8.1.5.4-5 @MMS-8.1.5.4-9 @MMS-8.1.5.4-10 @needs:forwarding
  Scenario: An MM that was forwarded twice tells who sent it, and when
    Given Alice, Bob, Carol and Dave are online
    And Alice has sent an MM to Bob with "Date: {now-7200}"
    And Bob has forwarded it to Carol with "Date: {now-3600}"
    And Carol has forwarded it to Dave
    When Dave retrieves it
    Then the retrieved MM names the latest forwarder as its sender
    And the retrieved MM is dated when it was last sent
    And the retrieved MM lists its earlier senders
    And the earlier senders are numbered in the order in which they sent the MM
    And the originator has the number 0 among the earlier senders
    And the latest forwarder is not among the earlier senders
    And the retrieved MM gives the times at which it was sent before

  @sut:relay @id:retrieve-history-from-mm4 @MMS-8.1.4.3-3 @MMS-8.1.5.3-2 @MMS-8.1.5.3-18 @MMS-8.1.5.3-19 @MMS-8.1.5.3-20 @MMS-8.1.5.4-9 @MMS-8.1.5.4-10 @needs:mm4
  Scenario: So does one that was forwarded at another operator
    Given Bob is online
    And Erin has sent an MM to Bob with "X-Mms-Previously-Sent-By: 0, +12025550142/TYPE=PLMN", "X-Mms-Previously-Sent-Date: 0, {now-7200}", "X-Mms-Previously-Sent-By: 1, {Frank}" and "X-Mms-Previously-Sent-Date: 1, {now-3600}"
    When Bob retrieves it
    Then any sender in the notification is the latest forwarder
    And the retrieved MM names the latest forwarder as its sender
    And the retrieved MM lists its earlier senders
    And the earlier senders are numbered in the order in which they sent the MM
    And the originator has the number 0 among the earlier senders
    And the latest forwarder is not among the earlier senders
    And the retrieved MM gives the times at which it was sent before

  @sut:ua @id:acknowledgement-consent @MMS-8.1.5.3-9
  Scenario Outline: The acknowledgement says whether a delivery report is allowed
    Given Alice is online
    And Alice's UA <habit>
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin with "X-Mms-Delivery-Report: Yes"
    When Alice retrieves it
    And the UA sends an acknowledgement
    Then the acknowledgement says whether the user allows a delivery report

    Examples:
      | case    | habit                    |
      | allowed | retrieves at once        |
      | refused | refuses delivery reports |

  @sut:relay @id:acknowledgement-taken @MMS-8.1.5.3-10
  Scenario Outline: An acknowledgement may speak of a report that nobody asked for
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    And Bob answers the notification with "X-Mms-Status: Deferred"
    And Bob retrieves it
    When Bob acknowledges it with "X-Mms-Report-Allowed: <value>"
    Then the relay takes that without an error

    Examples:
      | case    | value |
      | allowed | Yes   |
      | refused | No    |
      | absent  |       |

  @sut:ua @id:retrieved-bare @MMS-8.1.5.4-12
  Scenario: The UA shows an MM that has only the mandatory elements
    Given Alice is online
    And the relay writes each retrieve response with "From:", "To:" and "X-Mms-Retrieve-Status:"
    And the relay notifies Alice of an MM from Erin
    When Alice retrieves it, unless her UA does so by itself
    And the UA fetches the MM
    Then Alice's inbox holds the MM

  @sut:ua @id:retrieved-full @MMS-8.1.5.4-13
  Scenario: The UA shows an MM that has every element
    Given Alice is online
    And the relay writes each retrieve response with "X-Mms-Retrieve-Text: Enjoy", "X-Mms-Reply-Charging: Accepted", "X-Mms-Reply-Charging-Deadline: {now+3600}", "X-Mms-Reply-Charging-Size: 1000" and "X-Mms-Reply-Charging-ID: earlier-mm"
    And the relay writes each retrieve response with "X-Mms-Previously-Sent-By: 0, +12025550142/TYPE=PLMN", "X-Mms-Previously-Sent-Date: 0, {now-7200}", "X-Mms-Previously-Sent-By: 1, {Frank}" and "X-Mms-Previously-Sent-Date: 1, {now-3600}"
    And the relay notifies Alice of a presentation from Erin with "Cc: {Frank}", "Subject: 한", "X-Mms-Message-Class: Personal", "X-Mms-Priority: High", "X-Mms-Delivery-Report: Yes" and "X-Mms-Read-Report: Yes"
    When Alice retrieves it, unless her UA does so by itself
    And the UA fetches the MM
    Then Alice's inbox holds the MM
