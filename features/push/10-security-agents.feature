Feature: 10 Security at the agents

  @sut:push-receiver @id:push-receiver-authenticates @PUSH-10.1-5
  Scenario: The receiver completes the Core's authentication
    When Alice's receiver is switched on
    Then the push receiver answers the HSP's challenge
    And its credentials answer the challenge correctly

  @sut:push-receiver @id:push-receiver-digest @PUSH-10.1-2
  Scenario: The receiver needs no scheme of its own
    When Alice is registered for push
    Then it answers the challenge with Digest

  @sut:push-receiver @id:push-receiver-tls @PUSH-10.1-5 @needs:tls
  Scenario: The receiver keeps to TLS
    Given the HSP listens with TLS
    When Alice's receiver is switched on
    Then it uses TLS where the HSP does

  @sut:push-receiver @id:push-fetched-securely @PUSH-10.1-7 @needs:page-mode
  Scenario: The receiver fetches content over HTTPS
    Given Alice is registered for push
    When 5000 bytes are pushed to Alice by reference
    Then the push receiver fetches the content over TLS

  @sut:push-receiver @id:push-origin @PUSH-10.3.2-2 @needs:page-mode
  Scenario: The origin of a push is what the Core asserts
    Given Alice is registered for push
    When a short text is pushed to Alice from "sip:news@content.example", with "sip:bank@forged.example" in From
    Then Alice's application is told that the push is from "sip:news@content.example"

  @sut:push-receiver @id:push-origin-of-session @PUSH-10.3.2-2 @needs:msrp
  Scenario: So is the origin of a session
    Given Alice is registered for push
    When Alice has accepted a session from "sip:news@content.example"
    And a file is sent
    Then Alice's application is told that the file is from "sip:news@content.example"

  @sut:push-sender @id:push-sender-authenticates @PUSH-10.1-4
  Scenario: The sender completes the Core's authentication
    Given Alice is registered for push
    And the HSP challenges pushes to Alice
    When the push sender pushes a short text to Alice by any method
    Then the push sender answers the HSP's challenge
    And its credentials answer the challenge correctly

  @sut:push-sender @id:push-sender-digest @PUSH-10.1-1
  Scenario: The sender needs no scheme of its own
    Given Alice is registered for push
    And the HSP challenges pushes to Alice
    When the push sender pushes a short text to Alice by any method
    Then it answers the challenge with Digest

  @sut:push-sender @id:push-sender-tls @PUSH-10.1-4 @needs:tls
  Scenario: The sender keeps to TLS
    Given the HSP listens with TLS
    And Alice is registered for push
    When the push sender pushes a short text to Alice by any method
    Then it uses TLS where the HSP does

  @sut:push-sender @id:push-referred-securely @PUSH-10.1-6 @needs:content-indirection
  Scenario: The sender serves content over HTTPS
    Given Alice is registered for push
    When the push sender pushes a short text to Alice by reference
    Then its MESSAGE refers to the content by an https URL

  @sut:push-sender @id:push-sender-origin @PUSH-10.3.2-1
  Scenario: The sender lets its origin be authenticated
    Given Alice is registered for push
    And the HSP challenges pushes to Alice if the sender has a password
    When the push sender pushes a short text to Alice for a trusted initiator
    Then the HSP can tell where the push comes from
