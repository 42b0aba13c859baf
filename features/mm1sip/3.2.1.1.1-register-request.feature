Feature: X.S0016-312 3.2.1.1.1, the UA's REGISTER request

  @sut:hsp @id:register-unauthenticated @MM1SIP-3.2.1.1.1-1
  Scenario: A REGISTER that is not authenticated changes nothing
    When Alice registers without credentials
    Then the relay receives no third-party REGISTER
    And a MESSAGE from the relay does not reach Alice

  @sut:ua @id:register-one-at-a-time @MM1SIP-3.2.1.1.1-2
  Scenario: No new REGISTER is sent while one is unanswered
    Given the HSP holds back each response for 2 seconds
    When Alice's UA is switched on
    And the UA sends a REGISTER
    And the HSP answers 401
    Then it sends no new REGISTER before the last one is answered

  @sut:ua @id:register-table-1
  @MM1SIP-3.2.1.1.1-3 @MM1SIP-3.2.1.1.1-4 @MM1SIP-3.2.1.1.1-5 @MM1SIP-3.2.1.1.1-6 @MM1SIP-3.2.1.1.1-7 @MM1SIP-3.2.1.1.1-9
  Scenario: The REGISTER has the headers of Table 1
    When Alice's UA is switched on
    And the UA sends a REGISTER
    Then its From is a SIP URI with the user's public identity
    And its To is a SIP URI with the user's public identity
    And its Contact holds SIP URIs with the UA's own address or name
    And any name in its Contact resolves to the UA's address
    And it asks for 600000 seconds
    And its Request-URI is the SIP URI of the home domain

  @sut:hsp @id:register-shortened @MM1SIP-3.2.1.1.1-8
  Scenario: The HSP may grant less than the 600000 seconds asked for
    When Alice is registered
    Then the 200 grants less time than was asked for

  @sut:ua @id:refresh-with-credentials @MM1SIP-3.2.1.1.1-10 @MM1SIP-3.3.1-8
  Scenario: A refresh carries the credentials of the last challenge
    Given the HSP grants only a few seconds
    And Alice's UA is registered
    And the HSP grants 3600 seconds
    When the UA refreshes its registration
    Then it carries the credentials of the last challenge
