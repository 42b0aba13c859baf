Feature: MM7 12.3, cancel and replace

  @sut:relay @id:mm7-cancel-accepted @MM7-12.3.1-1
  Scenario: An MM that is still waiting can be cancelled
    Given Bob is online
    And the VASP has submitted an MM to Bob with "EarliestDeliveryTime: PT1H"
    When the VASP sends a CancelReq about it
    Then the relay accepts the request

  @sut:relay @id:mm7-cancel-stops-mm @MM7-12.3.1-2 @slow
  Scenario: A cancelled MM is never announced
    Given Bob is online
    And the VASP has submitted an MM to Bob with "EarliestDeliveryTime: PT5S"
    When the VASP sends a CancelReq about it
    And the relay accepts the request
    Then Bob is not notified, although that time has come

  @sut:relay @id:mm7-replace-accepted @MM7-12.3.1-3
  Scenario: An MM that has not been retrieved can be replaced
    Given Bob is online
    And the VASP has submitted an MM to Bob
    When the VASP sends a ReplaceReq about it
    Then the relay accepts the request

  @sut:relay @id:mm7-replace-meaning @MM7-12.3.1-4 @MM7-12.3.1-5 @MM7-12.3.1-6
  Scenario: The recipient retrieves the replacement
    Given Bob is online
    And the VASP has submitted an MM to Bob with "Subject: Score", "Priority: High" and "ReadReply: false"
    When the VASP sends a ReplaceReq about it with "ReadReply: true"
    And the relay accepts the request
    And Bob retrieves it
    Then the recipient gets the content of the replacement
    And the recipient gets the elements that the replacement gave
    And the recipient gets the elements that the replacement left alone

  @sut:relay @id:mm7-cancel-unknown @MM7-12.3.2-1
  Scenario: An unknown MM cannot be cancelled
    Given Bob is online
    And the VASP has submitted an MM to Bob
    When the VASP sends a CancelReq about it with "MessageID: no-such-message"
    Then the relay refuses the request

  @sut:relay @id:mm7-replace-unknown @MM7-12.3.2-2
  Scenario: An unknown MM cannot be replaced
    Given Bob is online
    And the VASP has submitted an MM to Bob
    When the VASP sends a ReplaceReq about it with "MessageID: no-such-message"
    Then the relay refuses the request

  @sut:relay @id:mm7-cancel-by-other @MM7-12.3.2-3
  Scenario: One VASP cannot cancel another's MM
    Given Bob is online
    And the VASP has submitted an MM to Bob with "EarliestDeliveryTime: PT1H"
    When another VASP sends a CancelReq about it
    Then the relay refuses the request

  @sut:relay @id:mm7-replace-by-other @MM7-12.3.2-4
  Scenario: One VASP cannot replace another's MM
    Given Bob is online
    And the VASP has submitted an MM to Bob
    When another VASP sends a ReplaceReq about it
    Then the relay refuses the request

  @sut:vasp @id:vasp-cancels @MM7-12.3.4-1
  Scenario: The VASP cancels its MM
    Given the relay has answered the VASP's submission of an MM to Bob
    When the VASP is told to send a CancelReq about it
    And the relay receives a CancelReq
    Then the request names the MM by the MessageID that the relay gave it

  @sut:vasp @id:vasp-replaces @MM7-12.3.4-2 @MM7-12.3.4-3
  Scenario: The VASP replaces its MM
    Given the relay has answered the VASP's submission of an MM to Bob
    When the VASP is told to send a ReplaceReq about it
    And the relay receives a ReplaceReq
    Then the request names the MM by the MessageID that the relay gave it
    And the ReplaceReq has the new content
