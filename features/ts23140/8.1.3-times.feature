Feature: TS 23.140 8.1.3, the earliest time of delivery and the expiry
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:submit-answered-at-once @MMS-8.1.3-1 @needs:deferred-delivery @slow
  Scenario: The response does not wait for the delivery
    Given Alice and Bob are online
    When Alice submits an MM to Bob, for delivery after the time allowed for a response
    Then Alice receives a submit response

  # The first MM has no date of its own, and so shows the relay's clock.
  @sut:relay @id:submit-held-until-date @MMS-8.1.3-9 @slow
  Scenario: An MM waits for a date
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "Subject: Now"
    And Bob retrieves it at once
    When Alice submits an MM to Bob, for delivery at a date 5 seconds ahead of the relay's clock
    And the relay accepts it
    Then Bob is notified at that date, and not before

  @sut:relay @id:submit-expires-while-held @MMS-8.1.3-10 @slow
  Scenario: An MM that expires while it is held back is not announced
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-Expiry: 1" and "X-Mms-Delivery-Time: 4"
    Then the relay refuses it, or Bob is not notified when its time of delivery has come

  @sut:ua @id:ua-submits-times @MMS-8.1.3-11
  Scenario: The submission has the times that the user chose
    Given Alice is online
    When Alice submits an MM to Erin with "X-Mms-Expiry: 86400" and "X-Mms-Delivery-Time: 3600"
    And the UA sends a submission
    Then the submission has the expiry and the earliest time of delivery that the user chose
