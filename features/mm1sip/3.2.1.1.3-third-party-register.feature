Feature: X.S0016-312 3.2.1.1.3, the HSP's third-party REGISTER

  @sut:hsp @id:third-party-register @MM1SIP-3.2.1.1.3-1
  @MM1SIP-3.2.1.1.3-2 @MM1SIP-3.2.1.1.3-3 @MM1SIP-3.2.1.1.3-4 @MM1SIP-3.2.1.1.3-5 @MM1SIP-3.2.1.1.3-6
  Scenario: The relay is told of a registration, with the headers of Table 2
    When Alice is registered
    Then the relay receives a third-party REGISTER
    And its Request-URI is the relay's SIP URI
    And its From is the HSP's SIP URI
    And its To is the user's public identity
    And its Contact is the HSP's SIP URI
    And its Expires is the time granted to the UA
