Feature: X.S0016-312 3.3.2, server authentication

  @sut:relay @id:relay-tls-certificate @needs:tls @MM1SIP-3.3.2-1
  Scenario: The relay may authenticate itself with TLS
    When Alice is registered
    Then the relay has shown a certificate that verifies
