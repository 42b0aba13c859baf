Feature: X.S0016-312 3.2.1.1.6, the UA's response to a status MESSAGE
  A UA that submits nothing passes only if it does submit once it may.

  @sut:ua @id:denied-stops-mms @MM1SIP-3.2.1.1.6-1
  Scenario: A UA that is denied does not use MMS
    Given the relay denies Alice service and gives no reason
    And Alice's UA is registered
    When Alice tries to submit an MM
    Then the UA starts no MMS operation
    When the relay admits Alice after all
    And Alice can submit an MM

  @sut:ua @id:denied-stays-registered @MM1SIP-3.2.1.1.6-2
  Scenario: A UA that is denied is still registered with the HSP
    Given the relay denies Alice service for the reason "accounting"
    When Alice's UA is registered
    Then the UA still answers at its contact, and can de-register

  @sut:ua @id:denied-answered @MM1SIP-3.2.1.1.6-3
  Scenario: A denied MESSAGE is answered
    Given the relay denies Alice service and gives no reason
    When Alice's UA is registered
    Then the UA answers 200 or 202

  @sut:ua @id:registered-for-a-time @MM1SIP-3.2.1.1.6-4
  Scenario: MMS is available for the time in Call-Info, and no longer
    Given the relay grants MMS for only a few seconds
    And Alice's UA is registered
    And Alice can submit an MM
    When the time granted for MMS passes
    And Alice tries to submit an MM
    Then the UA starts no MMS operation

  @sut:ua @id:registered-answered @MM1SIP-3.2.1.1.6-6
  Scenario: A registered MESSAGE is answered
    When Alice's UA is registered
    Then the UA answers 200 or 202

  @sut:ua @id:ua-keeps-latest-upload-uri @MM1SIP-3.2.1.1.6-5
  Scenario: The UA uploads to the URI that it was given last
    Given Alice is online
    And the relay gives Alice a new upload URI
    When Alice submits a presentation to Erin
    And the UA's submission refers to an upload
    Then its upload goes to the URI of the latest Call-Info
