Feature: X.S0016-312 3.1.1, the HSP as a proxy
  The HSP routes MESSAGE requests between a UA and the relay, as an RFC 3261 proxy does.

  Background:
    Given Alice is registered

  @sut:hsp @id:proxy-to-relay @MM1SIP-3.1.1-1
  Scenario: A MESSAGE from a UA reaches the relay unchanged
    Given the relay answers Alice's MESSAGEs with 200
    When Alice sends the relay a MESSAGE whose body holds every byte value
    Then the relay receives the MESSAGE with its body unchanged

  @sut:hsp @id:proxy-to-ua @MM1SIP-3.1.1-2
  Scenario: A MESSAGE from the relay reaches the registered contact unchanged
    Given Alice answers MESSAGEs with 200
    When the relay sends Alice a MESSAGE whose body holds every byte value
    Then the UA receives the MESSAGE with its body unchanged

  @sut:hsp @id:proxy-response-to-ua @MM1SIP-3.1.1-3
  Scenario: The relay's final response goes back to the UA
    Given the relay answers Alice's MESSAGEs with 202
    When Alice sends the relay a MESSAGE whose body holds every byte value
    And the relay receives the MESSAGE
    Then the HSP answers 202

  @sut:hsp @id:proxy-response-to-relay @MM1SIP-3.1.1-3
  Scenario: The UA's final response goes back to the relay
    Given Alice answers MESSAGEs with 486
    When the relay sends Alice a MESSAGE whose body holds every byte value
    And the UA receives the MESSAGE
    Then the HSP answers 486
