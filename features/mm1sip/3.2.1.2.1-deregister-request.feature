Feature: X.S0016-312 3.2.1.2.1, the UA's de-registering REGISTER

  @sut:ua @id:deregister-table-5 @MM1SIP-3.2.1.2.1-5
  @MM1SIP-3.2.1.2.1-1 @MM1SIP-3.2.1.2.1-2 @MM1SIP-3.2.1.2.1-3 @MM1SIP-3.2.1.2.1-4 @MM1SIP-3.2.1.2.1-6 @MM1SIP-3.2.1.2.1-7
  Scenario: The REGISTER has the headers of Table 5
    Given Alice's UA is registered
    When Alice de-registers
    Then the UA sends a REGISTER with the expiry 0
    And its From is a SIP URI with the user's public identity
    And its To is a SIP URI with the user's public identity
    And its Contact holds SIP URIs with the UA's own address or name
    And any name in its Contact resolves to the UA's address
    And its Request-URI is the SIP URI of the home domain
    And it carries the credentials of the last challenge

  @sut:ua @id:deregister-after-exchanges @MM1SIP-3.2.1.2-1
  Scenario: The UA ends a retrieval before it de-registers
    Given Alice is online
    And Alice's UA retrieves at once
    And the relay takes 1 seconds over each retrieval
    And the relay notifies Alice of an MM from Erin
    And the UA starts to fetch the MM
    When Alice de-registers
    Then the UA starts no MMS operation after its REGISTER with the expiry 0
