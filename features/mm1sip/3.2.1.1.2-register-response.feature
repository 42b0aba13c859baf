Feature: X.S0016-312 3.2.1.1.2, the HSP's response to a REGISTER

  Rule: The HSP challenges, checks and binds

    @sut:hsp @id:register-identity-from-to @MM1SIP-3.2.1.1.2-1
    Scenario: The identity that is registered is the one in To
      When Alice registers with Bob in From and Contact
      And the HSP answers 200
      Then a MESSAGE from the relay does not reach Bob
      And a MESSAGE from the relay reaches Alice

    @sut:hsp @id:register-during-authentication @optional @MM1SIP-3.2.1.1.2-2
    Scenario: A REGISTER may be refused while another is being authenticated
      Given Alice has been challenged and has not answered
      When Alice registers without credentials on another Call-ID
      Then the HSP answers 403

    @sut:hsp @id:register-during-authentication-warning @optional @MM1SIP-3.2.1.1.2-3
    Scenario: That refusal may carry a Warning
      Given Alice has been challenged and has not answered
      When Alice registers without credentials on another Call-ID
      Then the HSP answers 403 with a Warning that has the code 399

    @sut:hsp @id:register-challenged @MM1SIP-3.2.1.1.2-4
    Scenario: A first REGISTER is challenged
      When Alice registers without credentials
      Then the HSP answers 401 with a Digest challenge

    @sut:hsp @id:register-credentials-checked @MM1SIP-3.2.1.1.2-5
    Scenario: The answer to a challenge is checked
      Given Alice has valid credentials
      When Alice registers with a wrong password
      Then the HSP refuses

    @sut:hsp @id:register-too-brief @MM1SIP-3.2.1.1.2-6
    Scenario: A registration shorter than the minimum is refused
      Given Alice has valid credentials
      When Alice registers for 1 second less than the HSP's minimum
      Then the HSP answers 423

    @sut:hsp @id:register-too-brief-minimum @MM1SIP-3.2.1.1.2-7
    Scenario: That refusal names the minimum
      When Alice registers for 1 second less than the HSP's minimum
      And the HSP answers 423
      Then the 423 gives the HSP's minimum in Min-Expires

    @sut:hsp @id:register-accepted @MM1SIP-3.2.1.1.2-8
    Scenario: A REGISTER with valid credentials is accepted
      When Alice registers
      Then the HSP answers 200

    @sut:hsp @id:register-binds @MM1SIP-3.2.1.1.2-9
    Scenario: An accepted REGISTER creates a binding
      When Alice is registered
      Then the 200 lists the contact with its expiry
      And a MESSAGE from the relay reaches Alice

    @sut:hsp @id:register-service-route @MM1SIP-3.2.1.1.2-10
    Scenario: The 200 gives the service route
      When Alice is registered
      Then the 200 has a Service-Route with the HSP's own URI

    @sut:hsp @id:register-wrong-password @MM1SIP-3.2.1.1.2-11
    Scenario: Wrong credentials get a new challenge or a refusal
      Given Alice has valid credentials
      When Alice registers with a wrong password
      Then the HSP answers 401 with a Digest challenge, or 403

  Rule: The UA acts on the response

    @sut:ua @id:ua-keeps-granted-expiry @MM1SIP-3.2.1.1.2-12
    Scenario: The UA goes by the time that was granted
      Given the HSP grants only a few seconds
      And the relay grants MMS for 3600 seconds
      When Alice's UA is registered
      Then the UA refreshes in time, or stops acting as registered

    @sut:ua @id:ua-keeps-service-route @MM1SIP-3.2.1.1.2-13
    Scenario: The UA stores every Service-Route value, in order
      Given the HSP gives the Service-Route "first, second" in one header and "third" in another
      And Alice's UA is registered
      When Alice sends the relay a MESSAGE
      Then its Route has every Service-Route value, in the order received

    @sut:ua @id:ua-uses-service-route @MM1SIP-3.2.1.1.2-14
    Scenario: A MESSAGE to the relay follows the service route
      Given Alice's UA is registered
      When Alice sends the relay a MESSAGE
      Then its Route ends with the service route

    @sut:ua @id:ua-answers-challenge @MM1SIP-3.2.1.1.2-15
    Scenario: The UA answers a 401
      When Alice's UA is switched on
      And the HSP answers 401
      Then the UA sends a REGISTER
      And its Authorization answers the challenge correctly

    # No UA asks for less than 600000 seconds, so only a minimum above that draws a 423.
    @sut:ua @id:ua-honours-minimum @MM1SIP-3.2.1.1.2-16
    Scenario: The UA asks again after a 423
      Given the HSP's minimum is 800000 seconds
      When Alice's UA is switched on
      And the HSP answers 423
      Then the UA sends a REGISTER
      And it asks for at least the Min-Expires of the 423
