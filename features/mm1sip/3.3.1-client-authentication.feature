Feature: X.S0016-312 3.3.1, client authentication
  Digest as in RFC 3261 or, in an IMS network, Digest-AKA.

  Rule: The UA's credentials

    @sut:ua @id:ua-digest-form @MM1SIP-3.3.1-1 @MM1SIP-3.3.1-7
    Scenario: The UA sends credentials only when challenged, and they are complete
      When Alice's UA is registered
      Then it has no Authorization before the first challenge
      And its Authorization has every directive that Digest asks for, and a correct response

    @sut:ua @id:message-with-credentials @MM1SIP-3.3.1-9
    Scenario: A MESSAGE carries the credentials of the last challenge
      Given Alice's UA is registered
      When Alice sends the relay a MESSAGE
      Then it carries the credentials of the last challenge

    @sut:ua @id:ua-aka @needs:digest-aka @MM1SIP-3.3.1-13
    Scenario: The UA answers an AKA challenge
      When Alice's UA is switched on
      And the HSP answers 401
      Then the UA sends a REGISTER
      And its Authorization is computed from RES, with the algorithm AKAv1-MD5

  Rule: The HSP's challenges

    @sut:hsp @id:challenge-form @MM1SIP-3.3.1-2
    Scenario: A challenge is well-formed Digest
      When Alice has been challenged and has not answered
      Then the challenge is well-formed Digest, with a realm and a nonce

    @sut:hsp @id:nonce-reused @optional @MM1SIP-3.3.1-3
    Scenario: A nonce may serve more than one request
      Given Alice is registered
      When Alice registers with the credentials of the last challenge
      Then the HSP answers 200

    @sut:hsp @id:no-authorization @MM1SIP-3.3.1-4
    Scenario: A REGISTER without Authorization gets 401
      When Alice registers without credentials
      Then the HSP answers 401

    @sut:hsp @id:unknown-nonce @MM1SIP-3.3.1-5
    Scenario: Credentials for a nonce that was never issued are not taken
      Given Alice has valid credentials
      When Alice registers with a nonce that the HSP never issued
      Then the HSP answers 401 or 403

    @sut:hsp @id:expired-nonce @slow @MM1SIP-3.3.1-6
    Scenario: Credentials for an expired nonce get 401
      Given Alice is registered
      When the HSP's nonce lifetime passes
      And Alice registers with the credentials of the last challenge
      Then the HSP answers 401

    @sut:hsp @id:unchallenged-credentials @MM1SIP-3.3.1-10
    Scenario: Valid credentials authenticate a request that was not challenged
      Given Alice is registered
      When Alice registers with the credentials of the last challenge
      Then the HSP answers 200, unless it has retired the nonce

    @sut:hsp @id:nonce-retired @slow @MM1SIP-3.3.1-11
    Scenario: A nonce is replaced after a while
      Given Alice is registered
      When the HSP's nonce lifetime passes
      And Alice registers with the credentials of the last challenge
      Then the HSP answers with a challenge that has a new nonce

    @sut:hsp @id:hsp-aka @needs:digest-aka @MM1SIP-3.3.1-14
    Scenario: The HSP challenges with AKA, and checks the answer
      When Alice has been challenged and has not answered
      Then the challenge is Digest-AKA, with a nonce that holds RAND and a true AUTN
      When Alice registers
      Then the HSP answers 200
      When Alice registers with a wrong password
      Then the HSP refuses
