Feature: X.S0016-312 3.3, the security model
  UA and HSP authenticate each other, and talk over a secure connection once the user is registered.
  So do the HSP and a relay outside the trusted domain.

  Rule: Between the UA and the HSP

    @sut:ua @id:ua-checks-hsp @exclusive @MM1SIP-3.3-1
    Scenario Outline: The UA does not go on with an HSP that gives a false <proof>
      Given Alice's UA is registered
      And Alice sends the relay a MESSAGE
      And Alice's UA is switched off
      And the HSP cannot prove who it is
      When Alice's UA tries to register
      And Alice tries to send the relay a MESSAGE
      Then the UA sends no MESSAGE

      @needs:no-tls @needs:no-digest-aka
      Examples:
        | proof   |
        | rspauth |

      @needs:tls @needs:no-digest-aka
      Examples:
        | proof       |
        | certificate |

      @needs:digest-aka
      Examples:
        | proof |
        | AUTN  |

    @sut:hsp @id:hsp-proves-itself @MM1SIP-3.3-2
    Scenario Outline: The HSP proves who it is, with <setup>
      When Alice is registered
      Then the HSP proves who it is by a certificate, AUTN or rspauth

      @needs:no-tls @needs:no-digest-aka
      Examples:
        | setup  |
        | Digest |

      @needs:tls @needs:no-digest-aka
      Examples:
        | setup |
        | TLS   |

      @needs:digest-aka
      Examples:
        | setup |
        | AKA   |

    @sut:hsp @id:every-register-authenticated @MM1SIP-3.3-3
    Scenario: A refresh and a removal are authenticated too
      Given Alice is registered
      When Alice registers without credentials
      Then the HSP refuses
      When Alice de-registers without credentials
      Then the HSP refuses

    @sut:ua @id:ua-secure-connection @needs:no-secured-link @MM1SIP-3.3-4
    Scenario: A registered UA uses a secure connection
      When Alice's UA is registered
      Then all that it sends after the registration is on a secure connection
      When Alice de-registers
      Then all that it sends after the registration is on a secure connection

    @sut:hsp @id:hsp-secure-connection @needs:no-secured-link @MM1SIP-3.3-5
    Scenario: The HSP reaches a registered UA over a secure connection
      Given Alice is registered
      When a MESSAGE from the relay reaches Alice
      Then all that it sends after the registration is on a secure connection

    @sut:ua @id:ua-tls-via @needs:tls @MM1SIP-3.3-6
    Scenario: The UA uses TLS as RFC 3261 prescribes
      When Alice's UA is registered
      Then its requests over TLS have TLS as their Via transport

    @sut:hsp @id:hsp-tls-via @needs:tls @MM1SIP-3.3-7
    Scenario: The HSP uses TLS as RFC 3261 prescribes
      Given Alice is registered
      When a MESSAGE from the relay reaches Alice
      Then its requests over TLS have TLS as their Via transport

  @needs:untrusted-relay
  Rule: Between the HSP and a relay outside the trusted domain

    @sut:hsp @id:hsp-checks-relay @needs:no-secured-link @exclusive @MM1SIP-3.3-8
    Scenario: The HSP does not go on with a relay that it cannot authenticate
      Given Bob is registered
      And the relay receives a third-party REGISTER
      And the relay presents a certificate that nobody has vouched for
      When Alice registers
      Then the HSP connects to the relay, but sends it no third-party REGISTER

    @sut:hsp @id:hsp-proves-itself-to-relay @needs:no-secured-link @MM1SIP-3.3-9
    Scenario: The HSP proves who it is to the relay
      Given the relay asks for a client certificate
      When Alice is registered
      And the relay receives a third-party REGISTER
      Then the HSP has shown a certificate that verifies

    @sut:relay @id:relay-checks-hsp @needs:no-secured-link @exclusive @MM1SIP-3.3-10
    Scenario: The relay does not register a user for an HSP that it cannot authenticate
      Given Bob is registered
      And the HSP presents a certificate that nobody has vouched for
      When Alice registers
      Then the relay does not accept the registration

    @sut:relay @id:relay-proves-itself @needs:tls @MM1SIP-3.3-11
    Scenario: The relay proves who it is to the HSP
      When Alice is registered
      Then the relay has shown a certificate that verifies

    @sut:hsp @id:hsp-secure-connection-to-relay @needs:no-secured-link @MM1SIP-3.3-12
    Scenario: The HSP reaches the relay over a secure connection
      Given Alice is registered
      And the relay receives a third-party REGISTER
      And the relay answers Alice's MESSAGEs with 200
      When Alice sends the relay a MESSAGE whose body holds every byte value
      And the relay receives the MESSAGE
      Then all that it sends after the registration is on a secure connection

    @sut:relay @id:relay-secure-connection @needs:no-secured-link @MM1SIP-3.3-13
    Scenario: The relay reaches the HSP over a secure connection
      When Alice is registered
      And the relay sends a registered MESSAGE
      Then all that it sends after the registration is on a secure connection
