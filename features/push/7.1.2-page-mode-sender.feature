@sut:push-sender
Feature: 7.1.2 Page mode at the push sender

  Background:
    Given Alice is registered for push

  @id:push-message-form @PUSH-7.1.2-1 @PUSH-7.1.2-3 @PUSH-7.1.2-5 @PUSH-7.1.2-6
  Scenario: The MESSAGE is well-formed, and addresses the user and the application
    When the push sender pushes a short text to Alice
    Then its MESSAGE is well-formed, with a Content-Type and no Contact
    And each value of its Accept-Contact is a star with parameters
    And the Accept-Contact of its MESSAGE names the application
    And the Request-URI of its MESSAGE is the user's public identity or GRUU

  @id:push-one-at-a-time @PUSH-7.1.2-2
  Scenario: A second push waits for the answer to the first
    Given the HSP is slow to answer pushes to Alice
    When the push sender is asked to push two short texts to Alice at once
    Then it has no other MESSAGE to that URI pending

  @id:push-size @PUSH-7.1.2-4
  Scenario Outline: Content of <size> bytes causes no MESSAGE of more than 1300
    Given the HSP challenges pushes to Alice if the sender has a password
    When the push sender is asked to push <size> bytes to Alice in a MESSAGE
    Then the HSP receives no MESSAGE of more than 1300 bytes

    Examples: The headers count, and so do credentials
      | size |
      | 800  |
      | 1250 |
      | 5000 |

  @id:push-type-checked @PUSH-7.1.2-7
  Scenario: Content is not sent to a receiver that is known not to take its type
    Given the push sender knows that Alice's receiver takes only the type "application/x-mmspec-other"
    When the push sender is asked to push 20 bytes to Alice in a MESSAGE
    Then the HSP receives no request with the method "MESSAGE"

  @id:push-inline @PUSH-7.1.2-8 @PUSH-7.1.2-4
  Scenario: Short content travels in the body of a MESSAGE
    When the push sender pushes content that is easily damaged to Alice
    Then the body of the MESSAGE is the content
    And its MESSAGE has at most 1300 bytes

  @id:push-by-reference @PUSH-7.1.2-9
  Scenario: Content is referred to as RFC 4483 says
    When the push sender pushes a short text to Alice by reference
    Then its MESSAGE refers to the content with an access-type, a URL and an expiration
    And the reference leads to the content

  @id:push-trusted-initiator @PUSH-7.1.2-10
  Scenario: The sender asserts an identity for an initiator that it trusts
    When the push sender pushes a short text to Alice for a trusted initiator
    Then its MESSAGE has a P-Asserted-Identity

  @id:push-to-one-terminal @PUSH-7.1.2-11 @needs:page-mode @optional
  Scenario: One of several terminals is selected by its GRUU
    Given Alice has registered two terminals, each with a GRUU
    When a short text is pushed to the GRUU of Alice's terminal 2
    Then the Request-URI of the MESSAGE is that terminal's GRUU
    And only Alice's terminal 2 receives the push

  @id:push-through-core @PUSH-7.1.2-12
  Scenario: The MESSAGE goes to the SIP/IP Core
    When the push sender is asked to push a short text to Alice
    Then the HSP receives the MESSAGE

  @id:push-success @PUSH-7.1.2-13
  Scenario Outline: A <status> ends the push
    Given the HSP answers pushes to Alice with <status>
    When the push sender pushes a short text to Alice
    Then the push sender does not send the push again
    And the push sender reports no failure for Alice

    Examples:
      | status |
      | 200    |
      | 202    |
