Feature: TS 23.140 7.1.9, address hiding

  @sut:ua @id:ua-asks-for-hiding @MMS-7.1.9-1
  Scenario: The UA passes on that its user wants to be hidden
    Given Alice is online
    When Alice submits an MM to Erin with "X-Mms-Sender-Visibility: Hide"
    And the UA sends a submission
    Then the submission asks for hiding as the user chose

  @sut:relay @id:hiding-accepted @MMS-7.1.9-2
  Scenario: A relay that offers hiding delivers the MM
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    Then the relay accepts it
    And the relay passes the MM on to Bob

  @sut:relay @id:hidden-from-subscriber @MMS-7.1.9-3 @needs:no-address-hiding
  Scenario: A relay that does not offer hiding still shows no sender who asked for it
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    Then the relay refuses the MM, or Bob gets it without its sender

  @sut:relay @id:hidden-from-mm4 @MMS-7.1.9-3 @needs:mm4 @needs:address-hiding
  Scenario: A sender at another operator stays hidden
    Given Bob is online
    When Erin submits an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    Then the relay refuses the MM, or Bob gets it without its sender

  @sut:relay @id:hidden-from-mm4-unoffered @MMS-7.1.9-3 @needs:mm4 @needs:no-address-hiding
  Scenario: She also does so at a relay that does not offer hiding
    Given Bob is online
    When Erin submits an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    Then the relay refuses the MM, or Bob gets it without its sender

  @sut:relay @id:hidden-from-mm4-in-envelope @MMS-7.1.9-3 @needs:mm4
  Scenario: She stays hidden when her relay names her in the envelope too
    Given Bob is online
    When the foreign relay sends an MM from Erin to Bob with "X-Mms-Sender-Visibility: Hide" and "Sender: {Erin}"
    Then the relay refuses the MM, or Bob gets it without its sender

  @sut:relay @id:hiding-refused @MMS-7.1.9-4
  Scenario: A relay that does not allow hiding delivers nothing
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    Then the relay keeps the MM from Bob

  @sut:relay @id:hiding-refusal-reported @MMS-7.1.9-5
  Scenario: The refusal is in the submit response
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    And the relay keeps the MM from Bob
    Then the response has an error status

  @sut:relay @id:hiding-rejection-reported @MMS-7.1.9-6
  Scenario: A sender at another operator learns of the refusal in her delivery report
    Given Bob is online
    When Erin submits an MM to Bob with "X-Mms-Sender-Visibility: Hide" and "X-Mms-Delivery-Report: Yes"
    And the relay takes the mail, but refuses the MM
    Then Erin's relay is told in a delivery report that the MM was rejected

  @sut:relay @id:hiding-refusal-notice @MMS-7.1.9-7
  Scenario: A sender who asked for no report may learn of a refusal in a new MM
    Given Alice is online
    And Erin's relay allows no hidden senders
    When Alice has sent an MM to Erin with "X-Mms-Sender-Visibility: Hide" and "X-Mms-Delivery-Report: No"
    Then any notice that Alice gets is a new MM

  @sut:relay @id:hidden-sender-gets-report @MMS-7.1.9-8 @optional
  Scenario: A hidden sender may have a delivery report
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Sender-Visibility: Hide" and "X-Mms-Delivery-Report: Yes"
    When Bob retrieves it at once
    Then Alice receives a delivery report with "To: {Bob}"
