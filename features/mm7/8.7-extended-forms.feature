Feature: MM7, extended cancel and extended replace
  Only their names and elements are known, and only from an implementation. So these rows can only warn.

  @sut:relay @id:mm7-extended-cancel @MM7-8.7-1
  Scenario: An MM is cancelled after it has been retrieved
    Given Bob is online
    And the VASP has submitted an MM to Bob
    And Bob retrieves it at once
    When the VASP sends an extendedCancelReq about it
    Then the relay accepts the request

  @sut:relay @id:mm7-extended-replace @MM7-8.7-2
  Scenario: An MM is replaced after it has been retrieved
    Given Bob is online
    And the VASP has submitted an MM to Bob
    And Bob retrieves it at once
    When the VASP sends an extendedReplaceReq about it
    Then the relay accepts the request

  @sut:vasp @id:vasp-extended @MM7-8.7-3
  Scenario Outline: An extended request names its MM
    Given the relay has answered the VASP's submission of an MM to Bob
    When the VASP is told to send an <request> about it
    And the relay receives an <request>
    Then the request names the MM by the MessageID that the relay gave it

    Examples:
      | case    | request            |
      | cancel  | extendedCancelReq  |
      | replace | extendedReplaceReq |
