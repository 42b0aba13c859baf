Feature: MM10 4.1, how the MSCF says what it has decided

  @sut:mscf @id:mscf-accepts @MM10-4.1.2-20
  Scenario: It lets an MM through
    When the relay asks about an MM from Alice to Bob with "Service-Key: {accept}"
    Then the MSCF gives the result 2001

  @sut:mscf @id:mscf-modifies @MM10-4.1.2-21
  Scenario: It changes an MM
    When the relay asks about an MM from Alice to Bob with "Service-Key: {modify}"
    Then the MSCF gives the result 2002

  @sut:mscf @id:mscf-rejects @MM10-4.1.2-22
  Scenario: It refuses an MM
    When the relay asks about an MM from Alice to Bob with "Service-Key: {reject}"
    Then the MSCF gives the result 5003

  @sut:mscf @id:mscf-changes @MM10-4.1.1-15 @MM10-6.1.2-8 @MM10-6.3-2 @MM10-6.3-4 @MM10-6.3.7-2 @MM10-6.3.9-1 @MM10-6.3.10-2 @MM10-6.3.10-4
  @MM10-6.3.11-2 @MM10-6.3.11-4 @MM10-6.3.12-1 @MM10-6.3.14-2 @MM10-6.3.15-2 @MM10-6.3.16-2 @MM10-6.3.18-1
  Scenario: The AVPs of a change
    When the relay asks about an MM from Alice to Bob and Carol with "Service-Key: {modify}", "Initial-Recipient-Address[1]/Sequence-Number: 7" and "Initial-Recipient-Address[2]/Sequence-Number: 4"
    And the MSCF gives the result 2002
    Then an MPA that changes the MM names its recipients
    And no optional AVP is in the MPA twice
    And each AVP of MM10 has the M bit
    And each AVP of MM10 has the V bit and the vendor 10415
    And any Sender-Address is UTF-8
    And each Result-Recipient-Address has no member twice
    And each Sequence-Number has four octets
    And each recipient keeps its Sequence-Number
    And each Recipient-Address starts with To:, Cc: or Bcc:
    And each Recipient-Address holds one MMS address
    And any Routeing-Address is an address of MMS or of MM4
    And any Delivery-Report is 0 or 1
    And any Read-Reply is 0 or 1
    And any Sender-Visibility is 0 or 1
    And any Billing-Information is UTF-8

  @sut:mscf @id:mscf-refusal @MM10-4-7 @MM10-6.3.19-1 @MM10-6.3.20-1 @MM10-6.3.20-2 @MM10-6.3.21-1
  Scenario: The AVPs of a refusal
    When the relay asks about an MM from Alice to Bob with "Service-Key: {reject}"
    And the MSCF gives the result 5003
    Then an MPA that reports no success names no recipient
    And any Status is a group of one Status-Code and one Status-Text
    And any Status-Code spells a number
    And a Status-Code about an MM1 submission is an X-Mms-Response-Status
    And any Status-Text is UTF-8

  @sut:mscf @id:mscf-refuses-delivery @MM10-6.3.20-3
  Scenario: The status of a refused delivery
    When the relay asks about an MM from Alice to Bob with "Service-Key: {reject}", "Trigger-Event: 2" and "Served-User-Identity/MSISDN: {Bob}"
    Then a Status-Code about a delivery is an X-Mms-Retrieve-Status

  @sut:mscf @id:mscf-refuses-vasp @MM10-6.3.20-4
  Scenario: The status of a refused submission on MM7
    When the relay asks about an MM from the VASP to Bob with "Service-Key: {reject}"
    Then a Status-Code about an MM7 submission is a status of MM7

  @sut:mscf @id:mscf-default-delivery-report @MM10-6.3.14-3
  Scenario: No Delivery-Report is the same as 0
    Given the relay asks about an MM from Alice to Bob with "Delivery-Report: 0"
    When the relay asks about an MM from Alice to Bob
    Then the MSCF decides as it did before

  @sut:mscf @id:mscf-default-read-reply @MM10-6.3.15-3
  Scenario: No Read-Reply is the same as 0
    Given the relay asks about an MM from Alice to Bob with "Read-Reply: 0"
    When the relay asks about an MM from Alice to Bob
    Then the MSCF decides as it did before

  @sut:mscf @id:mscf-default-visibility @MM10-6.3.16-3
  Scenario: No Sender-Visibility is the same as 0
    Given the relay asks about an MM from Alice to Bob with "Sender-Visibility: 0"
    When the relay asks about an MM from Alice to Bob
    Then the MSCF decides as it did before
