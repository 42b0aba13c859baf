Feature: MM10 4.1.2, the MSCF rejects an MM, or does not decide

  @sut:relay @id:mm10-rejected @MM10-4.1.2-14
  Scenario Outline: After 5003 a submission is refused
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by <by> is set for <whom>
    And the MSCF will answer with "Result-Code: 5003"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay refuses it
    And Bob receives no notification

    Examples:
      | by      | whom  |
      | profile | Alice |
      | address | Bob   |

  @sut:relay @id:mm10-rejected-on-mm7 @needs:mm7 @MM10-4.1.2-14
  Scenario: So is that of a VASP
    Given Bob is online
    And a trigger on MM7 submission by address is set for Bob
    And the MSCF will answer with "Result-Code: 5003"
    When the VASP submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay refuses the request
    And Bob receives no notification

  @sut:relay @id:mm10-rejected-with-status @MM10-4.1.2-16
  Scenario Outline: The sender is given the MSCF's status
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "Result-Code: 5003", "Status/Status-Code: <code>" and "Status/Status-Text: Barred"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    And the relay refuses it
    Then Alice receives a submit response with "X-Mms-Response-Status: <status>"

    Examples:
      | code | status                               |
      | 229  | Error-permanent-content-not-accepted |
      | 192  | Error-transient-failure              |

  @sut:relay @id:mm10-rejected-with-text @MM10-4.1.2-19
  Scenario: And its text
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "Result-Code: 5003", "Status/Status-Code: 225" and "Status/Status-Text: Top up first"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the refusal has the text "Top up first"

  @sut:relay @id:mm10-rejected-with-mm7-status @MM10-4.1.2-18
  Scenario: A VASP is given the MSCF's status
    Given Bob is online
    And a trigger on MM7 submission by address is set for Bob
    And the MSCF will answer with "Result-Code: 5003", "Status/Status-Code: 2004" and "Status/Status-Text: Not for minors"
    When the VASP submits an MM to Bob
    And the MSCF receives an MPR
    And the relay refuses the request
    Then the relay gives the MM7 status 2004

  @sut:relay @id:mm10-rejected-with-mm7-text @needs:mm7 @MM10-4.1.2-19
  Scenario: And its text
    Given Bob is online
    And a trigger on MM7 submission by address is set for Bob
    And the MSCF will answer with "Result-Code: 5003", "Status/Status-Code: 2004" and "Status/Status-Text: Not for minors"
    When the VASP submits an MM to Bob
    And the MSCF receives an MPR
    Then the refusal has the text "Not for minors"

  @sut:relay @id:mm10-rejected-with-half-a-status @MM10-6.3.19-2
  Scenario Outline: A Status may have one member only
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "Result-Code: 5003" and "Status/<line>"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay refuses it

    Examples:
      | member | line                |
      | code   | Status-Code: 225    |
      | text   | Status-Text: Barred |

  @sut:relay @id:mm10-delivery-rejected @MM10-4.1.2-15
  Scenario: After 5003 on delivery, the recipient does not get the MM
    Given Alice and Bob are online
    And a trigger on MM1 delivery is set for Bob
    And the MSCF will answer with "Result-Code: 5003"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then Bob gets nothing of the MM's content

  @sut:relay @id:mm10-delivery-rejected-with-status @MM10-4.1.2-17
  Scenario: A retrieve response has the MSCF's status
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 delivery is set for Bob
    And the MSCF will answer with "Result-Code: 5003" and "Status/Status-Code: 227"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then any attempt by Bob to retrieve it is answered with "X-Mms-Retrieve-Status: Error-permanent-content-unsupported"

  @sut:relay @id:mm10-permanent-failure @MM10-6.2.2-1
  Scenario: A permanent failure is not tried again
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "Result-Code: 5012"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay does not ask again

  @sut:relay @id:mm10-other-result @MM10-6.1.2-12
  Scenario Outline: The relay stays in service after any other result
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "Result-Code: <code>"
    And Alice submits an MM to Bob
    And the MSCF receives an MPR
    And the MSCF will answer with "Result-Code: 2001"
    When Alice submits an MM to Bob
    Then the relay accepts it
    And Bob receives a notification

    Examples:
      | code |
      | 3004 |
      | 5012 |

  @sut:relay @id:mm10-experimental-result @MM10-6.2-3
  Scenario: Also after an Experimental-Result
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "Result-Code:", "Experimental-Result/Vendor-Id: 10415" and "Experimental-Result/Experimental-Result-Code: 5001"
    And Alice submits an MM to Bob
    And the MSCF receives an MPR
    And the MSCF will answer with "Result-Code: 2001"
    When Alice submits an MM to Bob
    Then the relay accepts it
    And Bob receives a notification

  @sut:relay @id:mm10-no-answer @slow @MM10-4.1.2-23
  Scenario: And after no answer at all
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will not answer
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then Bob gets the MM only if the relay has accepted it
    When the MSCF will answer with "Result-Code: 2001"
    And Alice submits an MM to Bob
    Then the relay accepts it
    And Bob receives a notification
