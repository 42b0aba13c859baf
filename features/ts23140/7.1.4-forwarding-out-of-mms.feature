Feature: TS 23.140 7.1.4 and 7.1.9, forwarding to a peer that is no MMSE
  These hold for any mapping to Internet mail.

  Background:
    Given Alice and Bob are online

  @sut:relay @id:forwarded-out-indeterminate @MMS-7.1.4-21
  Scenario: The forwarder is told that the relay cannot know of the delivery
    Given Alice has sent an MM to Bob
    When Bob forwards it to Grace with "X-Mms-Delivery-Report: Yes"
    And the relay sends the mail, unless it refuses the MM
    Then Bob is told that the delivery is indeterminate

  @sut:relay @id:forwarded-out-hidden @MMS-7.1.9-9
  Scenario: A hidden originator stays hidden outside MMS
    Given Alice has sent an MM to Bob with "X-Mms-Sender-Visibility: Hide"
    When Bob forwards it to Grace
    And the relay sends the mail, unless it refuses the MM
    Then the hidden originator is nowhere in the mail
