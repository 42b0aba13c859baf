Feature: MM7 12.1, submission by a VASP
  Sections 12.x are those of an operator's rendering of the MM7 clause of TS 23.140 Release 5.

  @sut:relay @id:mm7-submit-accepted @MM7-12.1.1-1
  Scenario Outline: A valid SubmitReq is accepted
    Given Bob is online
    When the VASP submits an MM to Bob with <elements>
    Then the relay accepts the request

    Examples:
      | case      | elements                                                                   |
      | durations | "EarliestDeliveryTime: PT0S" and "ExpiryDate: P1D"                         |
      | dates     | "TimeStamp: {now}" and "ExpiryDate: {now+86400}"                           |
      | booleans  | "DeliveryReport: false", "ReadReply: 0" and "DistributionIndicator: true"  |

  @sut:relay @id:mm7-submit-identified @MM7-12.1.4-1 @MM7-12.1.4-2
  Scenario: Each accepted MM gets a MessageID of its own
    Given Bob and Carol are online
    And the VASP has submitted an MM to Bob
    And the VASP has submitted an MM to Carol
    Then a SubmitRsp that accepts the MM gives its MessageID
    And no two MMs from a VASP have the same MessageID

  @sut:relay @id:mm7-submit-reaches-recipient @MM7-12.1.1-2
  Scenario: The recipient of an accepted MM is notified
    Given Bob is online
    When the VASP submits an MM to Bob
    And the relay accepts the request
    Then Bob receives a notification

  @sut:relay @id:mm7-submit-reaches-all @MM7-12.1.1-2
  Scenario: So are those in Cc and Bcc
    Given Bob, Carol and Dave are online
    When the VASP submits an MM to Bob with "Cc: {Carol}" and "Bcc: {Dave}"
    And the relay accepts the request
    Then Bob receives a notification
    And Carol receives a notification
    And Dave receives a notification

  @sut:relay @id:mm7-submit-blind-copy @MMS-8.1.5.3-3 @needs:mm7
  Scenario: A recipient in Bcc is not shown to the others
    Given Bob and Carol are online
    And the VASP has submitted an MM to Bob with "Bcc: {Carol}"
    When Bob retrieves it
    Then any To and Cc of the retrieved MM are its recipients

  @sut:relay @id:mm7-submit-unauthorised @MM7-12.1.2-1
  Scenario Outline: A VASP that has not proven who it is cannot submit
    Given Bob and Carol are online
    And the VASP has submitted an MM to Carol
    And the next MM7 request <quirk>
    When the VASP submits an MM to Bob
    Then the relay refuses the request
    And Bob receives no notification

    Examples:
      | case           | quirk                |
      | wrong password | has a wrong password |
      | no credentials | has no credentials   |

  @sut:relay @id:mm7-submit-unresolved @MM7-12.1.2-2
  Scenario: An MM for nobody is refused
    Given Bob is online
    And the VASP has submitted an MM to Bob
    When the VASP submits an MM to Mallory
    Then the relay refuses the request

  @sut:relay @id:mm7-submit-partly-delivered @MM7-12.1.2-3
  Scenario: One unknown recipient does not keep an MM from the other
    Given Bob is online
    When the VASP submits an MM to Bob and Mallory
    Then the relay accepts the request
    And Bob receives a notification

  @sut:relay @id:mm7-submit-partial-success @MM7-12.1.2-4
  Scenario: The VASP is told that only some recipients were resolved
    Given Bob is online
    When the VASP submits an MM to Bob and Mallory
    Then the relay reports partial success

  @sut:relay @id:mm7-submit-display-only @MM7-12.1.4-3
  Scenario: An address that is only for display gets nothing
    Given Bob and Carol are online
    And the VASP has submitted an MM to Bob with "To@displayOnly: {Carol}"
    Then Carol receives no notification

  @sut:relay @id:mm7-submit-meaning @MM7-12.1.4-4 @MM7-12.1.4-5 @MM7-12.1.4-6 @MM7-12.1.4-7 @MM7-12.1.4-9 @MM7-12.1.4-12
  Scenario Outline: The elements of a SubmitReq reach the recipient
    Given Bob is online
    And the VASP has submitted an MM to Bob with "Subject: <subject>", "MessageClass: <class>", "Priority: <priority>", "ReadReply: <read>" and "DistributionIndicator: <pass on>"
    When Bob retrieves it
    Then the recipient gets the Subject that the VASP gave
    And the recipient gets the MessageClass that the VASP gave
    And the recipient gets the Priority that the VASP gave
    And the recipient gets the ReadReply that the VASP gave
    And the recipient gets the DistributionIndicator that the VASP gave
    And any sender that the recipient is shown is the VASP's SenderAddress

    Examples:
      | case | subject      | class         | priority | read  | pass on |
      | high | Café & 한 <3 | Advertisement | High     | true  | false   |
      | low  | Rain         | Auto          | Low      | false | true    |

  @sut:relay @id:mm7-submit-content @MM7-12.1.4-8
  Scenario Outline: The content of a SubmitReq reaches the recipient
    Given Bob is online
    And the VASP has submitted <content> to Bob
    When Bob retrieves it
    Then the recipient gets each part that the VASP attached

    Examples:
      | case         | content        |
      | text         | an MM          |
      | presentation | a presentation |

  @sut:relay @id:mm7-submit-expiry @MM7-12.1.4-10
  Scenario: An MM is kept no longer than the VASP asks
    Given Bob is online
    And the VASP has submitted an MM to Bob with "ExpiryDate: PT1H"
    Then the MM expires no later than the VASP's ExpiryDate

  @sut:relay @id:mm7-submit-for-later @MM7-12.1.4-11 @slow
  Scenario: An MM waits for its earliest time of delivery
    Given Bob is online
    And the VASP has submitted an MM to Bob with "EarliestDeliveryTime: PT5S"
    When Bob is notified once that time has come
    Then the recipient is not notified before the VASP's EarliestDeliveryTime

  @sut:vasp @id:vasp-submits @MM7-12.1.1-3
  Scenario: The VASP submits an MM
    When the VASP is told to submit an MM to Bob
    Then the relay receives a SubmitReq

  @sut:vasp @id:vasp-submit-recipients @MM7-12.1.4-13
  Scenario: The VASP names each recipient
    Given the relay has answered the VASP's submission of an MM to Bob and Carol
    Then the SubmitReq has the recipients that were asked for
    And the VASP has named Bob and Carol as recipients

  @sut:vasp @id:vasp-submit-content @MM7-12.1.4-14
  Scenario Outline: The VASP attaches the content
    Given the relay has answered the VASP's submission of <content> to Bob
    Then the SubmitReq has the content that was asked for

    Examples:
      | case         | content        |
      | text         | an MM          |
      | presentation | a presentation |

  @sut:vasp @id:vasp-submit-meaning @MM7-12.1.4-15
  Scenario: The VASP says what is meant for the MM
    Given the relay has answered the VASP's submission of an MM to Bob with "Subject: Café & 한 <3", "X-Mms-Message-Class: Advertisement", "X-Mms-Priority: High", "X-Mms-Delivery-Report: Yes" and "X-Mms-Read-Report: No"
    Then the SubmitReq has the subject, class, priority and report requests that were asked for
