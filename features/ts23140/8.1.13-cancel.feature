Feature: TS 23.140 8.1.13, cancelling an MM that has been retrieved
  Only the PDUs are known, and only from an implementation. So these rows can only warn.

  @sut:relay @id:cancel-sent @MMS-8.1.13-1 @MMS-8.1.13-2 @ENC-manage-7
  Scenario: The recipient is asked to cancel the MM
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    And Bob retrieves it at once
    When the relay is told to cancel the MM that Bob has
    Then Bob is asked to cancel it
    And the cancel request names the MM by the Message ID that it was retrieved with
    And the m-cancel-req has a transaction id, a version and X-Mms-Cancel-ID, and no body

  @sut:relay @id:cancel-from-vasp @MMS-8.1.13-3
  Scenario: A VASP's extended cancel reaches the recipient
    Given Bob is online
    And the VASP has submitted an MM to Bob
    And Bob retrieves it at once
    When the VASP sends an extendedCancelReq about it
    And the relay accepts the request
    Then Bob is asked to cancel it

  @sut:ua @id:ua-confirms-cancel @MMS-8.1.13-4 @ENC-manage-8
  Scenario: The UA answers a cancel request
    Given Alice is online
    And Alice has been notified of an MM from Erin
    And the UA fetches the MM
    When the relay cancels the MM that Alice has
    And the UA sends a cancel response
    Then the cancel response has the transaction id of the request
    And the m-cancel-conf has a transaction id and a version, and no body

  @sut:ua @id:ua-answers-any-cancel @MMS-8.1.13-4
  Scenario: It also answers one for an MM that it does not have
    Given Alice is online
    When the relay cancels an MM that Alice does not have
    Then the UA sends a cancel response

  @sut:ua @id:ua-withdraws-cancelled @MMS-8.1.13-5 @optional
  Scenario: The UA withdraws the MM
    Given Alice is online
    And Alice has been notified of an MM from Erin
    And the UA fetches the MM
    And Alice's inbox holds the MM
    When the relay cancels the MM that Alice has
    Then Alice's inbox no longer holds the MM

  @sut:ua @id:ua-keeps-uncancelled @MMS-8.1.13-6
  Scenario: The UA withdraws no other MM
    Given Alice is online
    And Alice has been notified of an MM from Erin
    And the UA fetches the MM
    And Alice's inbox holds the MM
    When the relay cancels an MM that Alice does not have
    Then Alice's inbox holds the MM
