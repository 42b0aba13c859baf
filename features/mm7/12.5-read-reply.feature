Feature: MM7 12.5, read-reply reports to a VASP

  @sut:relay @id:mm7-read-reply @MM7-12.5.1-1
  Scenario: The VASP hears that its MM has been read
    Given Bob is online
    And the VASP has submitted an MM to Bob with "ReadReply: true"
    And Bob retrieves it at once
    When Bob reads it
    Then the VASP receives a ReadReplyReq

  @sut:relay @id:mm7-read-reply-elements @MM7-12.5.4-1 @MM7-12.5.4-2 @MM7-12.5.4-3 @MM7-12.5.4-4 @MM7-12.5.4-5
  Scenario Outline: The elements of a ReadReplyReq
    Given Bob is online
    And the VASP has submitted an MM to Bob with "ReadReply: true"
    And Bob retrieves it at once
    When Bob reads it with "X-Mms-Read-Status: <status>"
    And the VASP receives a ReadReplyReq
    Then the report to the VASP has the MessageID of the MM
    And the report to the VASP names the recipient of the MM
    And the report to the VASP names the VASP as the sender
    And the report to the VASP is dated when the MM was handled
    And the MMStatus agrees with what the recipient did

    Examples:
      | case    | status                     |
      | read    | Read                       |
      | deleted | Deleted without being read |

  @sut:vasp @id:vasp-takes-read-reply @MM7-12.5.1-2
  Scenario: The VASP accepts a read report on its MM
    Given the relay has answered the VASP's submission of an MM to Bob with "X-Mms-Read-Report: Yes"
    When the relay sends a ReadReplyReq from Bob to the VASP
    Then the VASP accepts the request

  @sut:vasp @id:vasp-refuses-read-reply @MM7-12.5.2-1
  Scenario: The VASP refuses a read report on an MM that it does not know
    Given the relay has answered the VASP's submission of an MM to Bob with "X-Mms-Read-Report: Yes"
    When the relay sends a ReadReplyReq from Bob to the VASP with "MessageID: no-such-message"
    Then the VASP refuses the request
