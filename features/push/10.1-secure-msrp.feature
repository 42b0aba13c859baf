@needs:msrp
Feature: 10.1 MSRP over TLS

  @sut:push-sender @id:msrp-tls-sender @PUSH-10.1-6
  Scenario: The sender protects its session's content
    Given Alice has a terminal that takes sessions
    When the push sender is asked to push Alice a file
    Then each stream of its offer is MSRP over TLS
    When the content is delivered

  @sut:push-receiver @id:msrp-tls-receiver @PUSH-10.1-7
  Scenario: The receiver takes a session over TLS
    Given Alice is registered for push
    When Alice is invited to a session
    Then the push receiver finds the offer acceptable
    And each stream that it accepts is MSRP over TLS
    When a file is sent
    And the push receiver answers each SEND
