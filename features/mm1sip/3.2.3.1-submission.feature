Feature: X.S0016-312 3.2.3.1, submission
  The UA submits in one MESSAGE, and the relay confirms in another.

  @sut:ua @id:submit-message @MM1SIP-3.2.3.1.1-1
  @MM1SIP-3.2.3.1.1-2 @MM1SIP-3.2.3.1.1-3 @MM1SIP-3.2.3.1.1-4 @MM1SIP-3.2.3.1.1-5 @MM1SIP-3.2.3.1.1-6
  Scenario: The UA submits a small MM
    Given Alice is online
    When Alice submits a small MM to Erin
    Then the UA sends a submission
    And its body is a well-formed multipart/related
    And its body has two parts
    And one part has the type application/vnd.wap.mms-message
    And that part is a valid m-send-req
    And content in the other part has its true Content-Type

  @sut:ua @id:submit-within-limit @MM1SIP-3.2.3-1
  Scenario Outline: The UA sends no oversize datagram
    Given Alice is online
    When Alice submits <content> to Erin
    Then a MESSAGE that holds the content is within the size limit of RFC 3428

    Examples:
      | size  | content        |
      | small | a small MM     |
      | large | a presentation |

  @sut:relay @id:submit-inline @MM1SIP-3.2.3.1.1-9
  Scenario Outline: Content in the MESSAGE reaches the recipient
    Given Alice and Bob are online
    When Alice submits <content> to Bob
    Then the relay does not refuse it
    When Bob receives a notification
    Then Bob receives the MM

    Examples:
      | case       | content     |
      | text       | a small MM  |
      | every byte | a binary MM |

  @sut:relay @id:submit-by-reference @MM1SIP-3.2.3.1.1-10
  Scenario: Content that was uploaded reaches the recipient
    Given Alice and Bob are online
    When Alice submits a presentation to Bob
    Then the relay does not refuse it
    When Bob receives a notification
    Then Bob receives the MM

  @sut:relay @id:submit-answered @MM1SIP-3.2.3.1.2-1
  Scenario: The relay answers the submit MESSAGE
    Given Alice and Bob are online
    When Alice submits a small MM to Bob
    Then the relay answers the submission with a 2xx

  @sut:relay @id:submit-confirmed @MM1SIP-3.2.3.1.3-1 @MM1SIP-3.2.3.1.3-2 @MM1SIP-3.2.3.1.3-3
  Scenario: The relay confirms in a MESSAGE of its own
    Given Alice and Bob are online
    When Alice submits a small MM to Bob
    And the relay answers the submission with a 2xx
    Then Alice receives a submit response
    And its payload has the type application/vnd.wap.mms-message
    And its payload is a valid m-send-conf with the transaction id of the submission

  @sut:ua @id:confirmation-answered @MM1SIP-3.2.3.1.4-1
  Scenario: The UA answers the confirmation
    Given Alice is online
    When Alice submits a small MM to Erin
    Then the UA answers the submit response with a 2xx
