Feature: TS 23.140 8.1.14, deleting an MM that waits on the relay
  Only the PDUs are known, and only from an implementation. So these rows can only warn.

  @sut:relay @id:delete-confirmed @MMS-8.1.14-1 @MMS-8.1.14-4 @ENC-manage-5
  Scenario: A deferred MM is deleted
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    And Bob answers the notification with "X-Mms-Status: Deferred"
    When Bob deletes it from the relay
    Then the relay accepts it
    And the response has the transaction id of the request
    And the m-delete-conf has a transaction id, a version and a status, and no body

  @sut:relay @id:deleted-is-gone @MMS-8.1.14-2
  Scenario: It can no longer be retrieved
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    And Bob answers the notification with "X-Mms-Status: Deferred"
    When Bob deletes it from the relay
    And the relay accepts it
    And Bob tries to retrieve it
    Then the MM is no longer served

  @sut:relay @id:delete-unknown @MMS-8.1.14-3 @ENC-manage-6
  Scenario: An unknown MM cannot be deleted
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob deletes an MM that does not exist from the relay
    Then the m-delete-conf gives locations, statuses and texts in the counted form
    And the response has an error status

  @sut:ua @id:ua-deletes-on-relay @MMS-8.1.14-5 @ENC-manage-4
  Scenario: The UA deletes an MM by its reference
    Given Alice is online
    And Alice's UA defers retrieval
    And Alice has been notified of an MM from Erin
    When Alice deletes it from the relay
    Then the delete request has the reference that the notification gave
    And the m-delete-req has a transaction id, a version and a location, and no body
