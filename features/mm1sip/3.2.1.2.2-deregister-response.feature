Feature: X.S0016-312 3.2.1.2.2, the HSP's response to a de-registration

  Rule: The HSP challenges, checks and unbinds

    Background:
      Given Alice is registered

    @sut:hsp @id:deregister-identity-from-to @MM1SIP-3.2.1.2.2-1
    Scenario: The identity that is de-registered is the one in To
      Given Bob is registered
      When Alice de-registers with Bob in From
      And the HSP answers 200
      Then a MESSAGE from the relay reaches Bob
      And a MESSAGE from the relay does not reach Alice

    @sut:hsp @id:deregister-during-authentication @optional @MM1SIP-3.2.1.2.2-2
    Scenario: A de-registration may be refused while another REGISTER is being authenticated
      Given Alice has been challenged and has not answered
      When Alice de-registers without credentials on another Call-ID
      Then the HSP answers 403

    @sut:hsp @id:deregister-during-authentication-warning @optional @MM1SIP-3.2.1.2.2-3
    Scenario: That refusal may carry a Warning
      Given Alice has been challenged and has not answered
      When Alice de-registers without credentials on another Call-ID
      Then the HSP answers 403 with a Warning that has the code 399

    @sut:hsp @id:deregister-challenged @MM1SIP-3.2.1.2.2-4
    Scenario: A de-registration without credentials is challenged
      When Alice de-registers without credentials
      Then the HSP answers 401 with a Digest challenge

    @sut:hsp @id:deregister-credentials-checked @MM1SIP-3.2.1.2.2-5
    Scenario: The answer to that challenge is checked
      When Alice de-registers with a wrong password
      Then the HSP refuses

    @sut:hsp @id:deregister-unbinds @MM1SIP-3.2.1.2.2-6
    Scenario Outline: A de-registration removes the binding: <form>
      Given a MESSAGE from the relay reaches Alice
      When Alice de-registers with the time only in the <form>
      And the HSP answers 200
      Then a MESSAGE from the relay does not reach Alice

      Examples:
        | form              |
        | Expires header    |
        | expires parameter |

    @sut:hsp @id:deregister-accepted @MM1SIP-3.2.1.2.2-7 @MM1SIP-3.2.1.2.2-8
    Scenario: A de-registration with valid credentials is accepted
      When Alice de-registers
      Then the HSP answers 200
      And the 200 has a Service-Route with the HSP's own URI

    @sut:hsp @id:deregister-wrong-password @MM1SIP-3.2.1.2.2-9
    Scenario: Wrong credentials get a new challenge or a refusal, and the binding stays
      Given a MESSAGE from the relay reaches Alice
      When Alice de-registers with a wrong password
      Then the HSP answers 401 with a Digest challenge, or 403
      And a MESSAGE from the relay reaches Alice

  Rule: The UA forgets the registration

    @sut:ua @id:deregister-forgets @MM1SIP-3.2.1.2.2-10
    Scenario: A UA that has de-registered does not refresh
      Given the HSP grants only a few seconds
      And Alice's UA is registered
      When Alice de-registers
      And the UA sends a REGISTER with the expiry 0
      And the HSP answers 200
      Then the UA sends no REGISTER until the time granted has passed

    @sut:ua @id:deregister-stops-mms @MM1SIP-3.2.1.2.2-10
    Scenario: A UA that has de-registered does not use what it had stored
      Given Alice's UA is registered
      And Alice can submit an MM
      When Alice de-registers
      And the UA sends a REGISTER with the expiry 0
      And Alice tries to submit an MM
      Then the UA starts no MMS operation
