Feature: MM10 6.3, what an MSCF must take

  @sut:mscf @id:mscf-no-conditional-avp @MM10-4-8
  Scenario: An MPR with no conditional AVP
    When the relay asks about an MM from Alice to Bob with "Sender-Address:" and "Service-Key:"
    Then the MSCF takes the request

  @sut:mscf @id:mscf-every-avp @MM10-6.3-6
  Scenario: An MPR with all of them
    When the relay asks about an MM from Alice to Bob with "3GPP-IMSI: 001010123456789", "Delivery-Report: 1", "Read-Reply: 1" and "Sender-Visibility: 1"
    Then the MSCF takes the request

  @sut:mscf @id:mscf-served-subscriber @MM10-6.3.1-3
  Scenario: The served user is a subscriber
    When the relay asks about an MM from Alice to Bob
    Then the MSCF takes the request

  @sut:mscf @id:mscf-served-vasp @MM10-6.3.1-3
  Scenario: The served user is a VASP, with or without its service
    When the relay asks about an MM from the VASP to Bob
    Then the MSCF takes the request
    When the relay asks about an MM from the VASP to Bob with "Served-User-Identity/VAS-ID:"
    Then the MSCF takes the request

  @sut:mscf @id:mscf-trigger @MM10-6.3.5-7
  Scenario Outline: Each trigger
    When the relay asks about an MM from <sender> to Bob with "Trigger-Event: <event>"
    Then the MSCF takes the request

    Examples:
      | event | sender   |
      | 0     | Alice    |
      | 1     | Alice    |
      | 2     | Bob      |
      | 3     | the VASP |
      | 4     | the VASP |

  @sut:mscf @id:mscf-interface @MM10-6.3.13-5
  Scenario Outline: The delivery of an MM from each interface
    When the relay asks about an MM from Alice to Bob with "Trigger-Event: 2", "Served-User-Identity/MSISDN: {Bob}" and "Originating-Interface: <value>"
    Then the MSCF takes the request

    Examples:
      | interface | value |
      | MM1       | 0     |
      | MM3       | 1     |
      | MM4       | 2     |
      | MM7       | 3     |

  @sut:mscf @id:mscf-imsi @MM10-6.3.6-3
  Scenario Outline: An IMSI of either parity
    When the relay asks about an MM from Alice to Bob with "3GPP-IMSI: <imsi>"
    Then the MSCF takes the request

    Examples:
      | length | imsi            |
      | odd    | 001010123456789 |
      | even   | 00101012345678  |

  @sut:mscf @id:mscf-recipient-type @MM10-6.3.11-7
  Scenario Outline: A recipient of each type
    When the relay asks about an MM from Alice to Bob with "Initial-Recipient-Address/Recipient-Address: <type>:{Bob}"
    Then the MSCF takes the request

    Examples:
      | type |
      | To   |
      | Cc   |
      | Bcc  |
