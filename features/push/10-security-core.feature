@sut:hsp @needs:sip-push
Feature: 10 Security at the SIP/IP Core

  @id:push-core-passes-on
  Scenario: A push from the sender reaches the terminal
    Given Alice is registered for push
    When content that is easily damaged is pushed to Alice
    Then Alice's terminal receives the content unchanged

  @id:push-core-offers-tls @PUSH-10.1-3 @needs:no-secured-link
  Scenario: The Core offers TLS
    Given the HSP listens with TLS
    When Alice is registered for push
    Then it answers over TLS, with a certificate that verifies

  @id:push-core-hop-by-hop @PUSH-10.2-1 @needs:no-secured-link
  Scenario: Each hop to an agent is secured
    Given the HSP and the push sender listen with TLS
    And Alice is registered for push
    When a short text from the sender itself has reached Alice
    Then each of its requests to an agent that is on TLS goes over TLS

  @id:push-core-authenticates-sender @PUSH-10.2-2
  Scenario: The Core authenticates the sender before it proxies
    Given Alice is registered for push
    And a short text from the sender itself has reached Alice
    When someone with a wrong password pushes to Alice in the sender's name
    Then the push does not reach the terminal

  @id:push-core-untrusted-receiver @PUSH-10.2-4 @needs:no-secured-link
  Scenario: A receiver outside the trusted network is authenticated on a secure channel
    Given the HSP listens with TLS
    When Alice's terminal registers with a wrong password
    Then the HSP refuses the terminal

  @id:push-core-asserts @PUSH-10.2-5
  Scenario: The Core asserts the sender's identity
    Given Alice is registered for push
    When a short text from the sender itself has reached Alice
    Then the push reaches the terminal with the sender's identity asserted

  @id:push-core-asserts-in-ims @PUSH-F.1.3-4
  Scenario: In IMS it does so with P-Asserted-Identity
    Given Alice is registered for push
    When a short text from the sender itself has reached Alice
    Then the push reaches the terminal with the sender's identity asserted

  @id:push-core-authenticates-both @PUSH-10.3.1-1
  Scenario: The Core authenticates both agents
    When Bob's terminal registers with a wrong password
    Then the HSP refuses the terminal
    Given Alice is registered for push
    When someone with a wrong password pushes to Alice in the sender's name
    Then the push does not reach the terminal

  @id:push-core-integrity @PUSH-10.3.1-2 @needs:no-secured-link
  Scenario: A push is protected from change on both legs
    Given the HSP listens with TLS
    And Alice is registered for push
    When content that is easily damaged is pushed to Alice
    Then the push reaches the terminal over TLS
    And Alice's terminal receives the content unchanged

  @id:push-core-confidentiality @PUSH-10.3.1-3 @needs:no-secured-link
  Scenario: A push is kept secret on both legs
    Given the HSP listens with TLS
    And Alice is registered for push
    When a short text is pushed to Alice
    Then the push reaches the terminal over TLS
