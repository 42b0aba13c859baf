Feature: From end to end: an MMS notification is pushed, and the UA retrieves the MM

  @sut:push-receiver @id:push-mms-receiver @needs:page-mode @needs:mms-client @exclusive
  Scenario: The receiver passes the notification to its MMS client
    Given Alice is registered for push
    When the notification of a presentation from Bob is pushed to Alice for mms.ua
    Then Alice's UA retrieves the MM

  @sut:push-sender @id:push-mms-sender @needs:page-mode
  Scenario: The sender carries the notification
    Given Alice is registered for push
    When the notification of a presentation from Bob is pushed to Alice for mms.ua
    Then Alice's UA retrieves the MM

  @sut:hsp @id:push-mms-core @needs:sip-push
  Scenario: The Core carries the notification
    Given Alice is registered for push
    When the notification of a presentation from Bob is pushed to Alice for mms.ua
    Then Alice's UA retrieves the MM
