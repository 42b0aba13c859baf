Feature: X.S0016-312 3.2.4, notification
  The relay notifies in a MESSAGE that holds the MM or refers to it, and the UA responds in another.

  @sut:relay @id:notify-on-registration @MM1SIP-3.2.4-1
  Scenario: An MM waits until its recipient has registered
    Given Alice is online
    And Alice submits a small MM to Bob
    And the relay accepts it
    And the relay has had time to route it
    When Bob registers
    Then Bob receives a notification

  @sut:relay @id:notify-directly @MM1SIP-3.2.4.1-1 @MM1SIP-3.2.4.3-14
  Scenario: The relay may put a small MM into its notification
    Given Alice and Bob are online
    When Alice has sent a small MM to Bob
    Then the notification holds the MM
    And content in the other part has its true Content-Type

  @sut:relay @id:notify-within-limit @MM1SIP-3.2.4.1-2
  Scenario Outline: The relay sends no oversize datagram
    Given Alice and Bob are online
    When Alice has sent <content> to Bob
    Then a MESSAGE that holds the content is within the size limit of RFC 3428

    Examples:
      | size  | content    |
      | small | a small MM |
      | large | an MM      |

  @sut:relay @id:notify-indirectly @MM1SIP-3.2.4.2-1 @MM1SIP-3.2.4.3-15 @MM1SIP-3.2.4.3-16
  Scenario: An indirect notification gives the MM's size and URL
    Given Alice and Bob are online
    When Alice has sent an MM to Bob
    Then an indirect notification states the size of the MM
    And a reference in the other part has the type message/external-body
    And a reference gives the URL of the MM

  @sut:relay @id:notify-pointer-works @MM1SIP-3.2.4.2-2
  Scenario: The URL leads to the MM
    Given Alice and Bob are online
    When Alice has sent an MM to Bob
    Then Bob retrieves it

  @sut:relay @id:notify-table-10 @MM1SIP-3.2.4.3-1
  @MM1SIP-3.2.4.3-2 @MM1SIP-3.2.4.3-5 @MM1SIP-3.2.4.3-6 @MM1SIP-3.2.4.3-7 @MM1SIP-3.2.4.3-8
  @MM1SIP-3.2.4.3-9 @MM1SIP-3.2.4.3-11 @MM1SIP-3.2.4.3-12 @MM1SIP-3.2.4.3-13
  Scenario: The relay notifies a registered user, as Table 10 says
    Given Alice and Bob are online
    When Alice submits a small MM to Bob with "Subject: Café at 5?" and "X-Mms-Expiry: 7200"
    And the relay accepts it
    Then Bob receives a notification
    And its SIP From is the notification's From, as a tel or SIP URI
    And its SIP Subject is the notification's Subject
    And its SIP Expires is the notification's X-Mms-Expiry in seconds
    And its SIP Date is the time of sending
    And its Reply-To gives a URL for the response
    And its body is a well-formed multipart with two parts
    And one part has the type application/vnd.wap.mms-message
    And that part is a valid m-notification-ind
    And its X-Mms-Content-Location is the cid: URL of the other part

  @sut:relay @id:notify-anonymously @needs:address-hiding @MM1SIP-3.2.4.3-4
  Scenario: A notification with no sender is from "anonymous"
    Given Alice and Bob are online
    When Alice has sent a small MM to Bob with "X-Mms-Sender-Visibility: Hide"
    Then its SIP From is anonymous if the notification has no From

  @sut:ua @id:direct-notification-taken @MM1SIP-3.2.4.1-3
  Scenario: The UA takes an MM out of its notification
    Given Alice is online
    And Alice has been notified of an MM from Frank
    And the relay puts small MMs into their notifications
    When the relay notifies Alice of a binary MM from Erin
    Then the UA answers the notification with a 2xx
    And the UA fetches nothing
    And Alice's inbox holds the MM

  @sut:ua @id:notification-from @MM1SIP-3.2.4.3-3
  Scenario Outline: The UA takes a notification whatever its SIP From
    Given Alice is online
    And Alice has been notified of an MM from Frank
    And the relay writes each notification with "<from>"
    When the relay notifies Alice of an MM from Erin
    Then the UA answers the notification with a 2xx
    And the UA sends a notification response

    Examples:
      | case      | from                       |
      | tel       | From: {Erin}               |
      | sip       | From: erin@foreign.example |
      | anonymous | From:                      |

  @sut:ua @id:notification-pdu-last @MM1SIP-3.2.4.3-10
  Scenario: The UA takes a notification whose PDU is the second part
    Given Alice is online
    And Alice has been notified of an MM from Frank
    And the relay puts the PDU last in each notification
    When the relay notifies Alice of an MM from Erin
    Then the UA answers the notification with a 2xx
    And the UA sends a notification response

  @sut:ua @id:notification-answered @MM1SIP-3.2.4.4-1
  Scenario: The UA answers a notification
    Given Alice is online
    When the relay notifies Alice of an MM from Erin
    Then the UA answers the notification with a 2xx

  @sut:ua @id:notification-response-message @MM1SIP-3.2.4.5-1 @MM1SIP-3.2.4.5-2 @MM1SIP-3.2.4.5-4 @MM1SIP-3.2.4.5-5
  Scenario: The UA responds to an indirect notification in a MESSAGE
    Given Alice is online
    When the relay notifies Alice of an MM from Erin
    And the UA answers the notification with a 2xx
    Then the UA sends a notification response
    And its notification response says Retrieved only after the GET
    And its payload has the type application/vnd.wap.mms-message
    And its payload is a valid m-notifyresp-ind with the transaction id of the notification

  @sut:ua @id:direct-notification-response @MM1SIP-3.2.4.5-1
  Scenario: The UA responds to a direct notification in a MESSAGE
    Given Alice is online
    And the relay puts small MMs into their notifications
    When the relay notifies Alice of a small MM from Erin
    And the UA answers the notification with a 2xx
    Then the UA sends a notification response

  @sut:relay @id:retrieve-then-respond @MM1SIP-3.2.4.5-3
  Scenario: The GET may come before the notification response
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob tries to retrieve it
    Then the relay answers the GET with 200

  @sut:relay @id:respond-then-retrieve @MM1SIP-3.2.4.5-3
  Scenario: The GET may come after the notification response
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob answers the notification with "X-Mms-Status: Deferred"
    And Bob tries to retrieve it
    Then the relay answers the GET with 200

  @sut:relay @id:notification-response-answered @MM1SIP-3.2.4.6-1
  Scenario: The relay answers the notification response
    Given Alice and Bob are online
    And Alice has sent a small MM to Bob
    When Bob answers the notification
    Then the relay answers the notification response with a 2xx
