Feature: X.S0016-312 3.2.1.2.3, the HSP's third-party de-registration

  @sut:hsp @id:third-party-deregister @MM1SIP-3.2.1.2.3-1
  @MM1SIP-3.2.1.2.3-2 @MM1SIP-3.2.1.2.3-3 @MM1SIP-3.2.1.2.3-4 @MM1SIP-3.2.1.2.3-5 @MM1SIP-3.2.1.2.3-6
  Scenario: The relay is told of a de-registration, with the headers of Table 6
    Given Alice is registered
    When Alice de-registers
    And the HSP answers 200
    Then the relay receives a third-party REGISTER
    And its Request-URI is the relay's SIP URI
    And its From is the HSP's SIP URI
    And its To is the user's public identity
    And its Contact is the HSP's SIP URI
    And its Expires is 0
