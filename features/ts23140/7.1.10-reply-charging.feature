Feature: TS 23.140 7.1.10, reply charging
  The text of this clause was not available. Its rows rest on 8.1.4 and 8.1.5, and on OMA MMS Encapsulation.

  @sut:relay @id:offer-accepted @MMS-7.1.10-1
  Scenario: A sender can offer to pay for a reply
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-Reply-Charging: Requested"
    Then the relay accepts it

  @sut:relay @id:offer-notified @MMS-8.1.4.3-4 @MMS-8.1.4.3-5 @MMS-8.1.4.3-6 @ENC-pdu-11
  Scenario: The notification tells of the offer, and only if there is one
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "Subject: No offer"
    When Alice has sent an MM to Bob with "X-Mms-Reply-Charging: Requested", "X-Mms-Reply-Charging-Deadline: 7200" and "X-Mms-Reply-Charging-Size: 5000"
    Then the notification gives the deadline for the reply
    And the notification marks a reply as free only if that was offered
    And any size for the reply in the notification is within the offer
    And any limits on a reply come with X-Mms-Reply-Charging

  @sut:relay @id:offer-retrieved @MMS-7.1.10-2 @MMS-7.1.10-3 @MMS-8.1.5.3-4 @MMS-8.1.5.3-11 @MMS-8.1.5.3-12
  Scenario Outline: The retrieved MM gives the offer and its limits
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Reply-Charging: <offer>", "X-Mms-Reply-Charging-Deadline: <deadline>" and "X-Mms-Reply-Charging-Size: 5000"
    When Bob retrieves it at once
    Then the retrieved MM marks the reply as free
    And any offer that the recipient is shown says Accepted
    And the retrieved MM gives the deadline for the reply
    And the retrieved MM gives the limits for the reply
    And only a reply has a Reply-Charging-ID

    Examples:
      | case      | offer               | deadline   |
      | any reply | Requested           | 7200       |
      | text only | Requested text only | {now+7200} |

  @sut:relay @id:free-reply-accepted @MMS-7.1.10-4
  Scenario: A reply within the limits is accepted
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Reply-Charging: Requested text only", "X-Mms-Reply-Charging-Deadline: 7200" and "X-Mms-Reply-Charging-Size: 5000"
    And Bob retrieves it at once
    When Bob replies with a small MM, free of charge
    Then the relay accepts it

  @sut:relay @id:free-reply-names-original @MMS-8.1.4.3-9 @MMS-8.1.5.3-13
  Scenario: The sender learns which MM a reply answers
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Reply-Charging: Requested" and "X-Mms-Reply-Charging-Deadline: 7200"
    And Bob retrieves it at once
    When Bob replies with an MM, free of charge
    And the relay accepts it
    And Alice receives the MM
    Then the notification of a reply names the MM that it answers
    And the retrieved reply names the MM that it answers

  @sut:relay @id:free-reply-beyond-limits @MMS-7.1.10-5
  Scenario Outline: A free reply beyond the limits is refused
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Reply-Charging-Deadline: 7200", <offer>
    And Bob retrieves it at once
    When Bob replies with a presentation, free of charge
    Then Bob receives a submit response with "X-Mms-Response-Status: Error-permanent-reply-charging-limitations-not-met"

    Examples:
      | case      | offer                                                                  |
      | too large | "X-Mms-Reply-Charging: Requested" and "X-Mms-Reply-Charging-Size: 100" |
      | not text  | "X-Mms-Reply-Charging: Requested text only"                            |

  @sut:relay @id:free-reply-too-late @MMS-7.1.10-5 @slow
  Scenario: A free reply after the deadline is refused
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Reply-Charging: Requested" and "X-Mms-Reply-Charging-Deadline: 4"
    And Bob retrieves it at once
    When the deadline for the reply passes
    And Bob replies with a small MM, free of charge
    Then Bob receives a submit response with "X-Mms-Response-Status: Error-permanent-reply-charging-limitations-not-met"

  @sut:relay @id:offer-not-forwarded @MMS-7.1.10-6
  Scenario: The sender does not pay for a reply from somebody else
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob with "X-Mms-Reply-Charging: Requested" and "X-Mms-Reply-Charging-Deadline: 5400"
    When Bob forwards it to Carol
    Then the relay refuses it, or Carol is offered no free reply

  @sut:ua @id:ua-offers-reply @MMS-7.1.10-7 @MMS-7.1.10-8
  Scenario: The UA makes the offer that its user chose
    Given Alice is online
    When Alice submits an MM to Erin with "X-Mms-Reply-Charging: Requested text only", "X-Mms-Reply-Charging-Deadline: 86400" and "X-Mms-Reply-Charging-Size: 5000"
    And the UA sends a submission
    Then the submission has the offer that the user chose
    And the submission names an original just if it is a free reply

  @sut:ua @id:ua-replies-free @MMS-7.1.10-8
  Scenario: The UA takes up an offer
    Given Alice is online
    And Alice has been notified of an MM from Erin with "X-Mms-Reply-Charging: Accepted" and "X-Mms-Reply-Charging-Deadline: 86400"
    And the UA fetches the MM
    When Alice replies to it
    Then the submission names an original just if it is a free reply
