Feature: TS 23.140 8.1.3, submission
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:submit-accepted @MMS-8.1.3-3
  Scenario Outline: A valid submission is accepted
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "<header>"
    Then the relay accepts it

    Examples:
      | case           | header                         |
      | insert-address | From: 0x0181                   |
      | own address    | From: {Alice}                  |
      | delivery time  | X-Mms-Delivery-Time: 0x0381013C |

  @sut:relay @id:submit-reaches-recipient @MMS-8.1.3-5
  Scenario: The recipient of an accepted MM gets it
    Given Alice and Bob are online
    When Alice submits a presentation to Bob
    And the relay accepts it
    Then Bob receives the MM

  @sut:ua @id:ua-submits @MMS-8.1.3-6
  Scenario: The UA submits an MM to the recipient whom its user chose
    Given Alice is online
    When Alice submits an MM to Erin
    Then the UA sends a submission with "To: {Erin}"
