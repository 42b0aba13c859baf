Feature: X.S0016-312 3.2.2, service termination
  The relay may end a user's MMS service at any time. The registration with the HSP stays.

  @sut:ua @id:terminated-stays-registered @MM1SIP-3.2.2-2
  Scenario: The UA is still registered with the HSP
    Given Alice's UA is registered
    When the relay terminates Alice's service for the reason "accounting"
    Then the UA still answers at its contact, and can de-register

  @sut:hsp @id:terminated-binding-kept @MM1SIP-3.2.2-3
  Scenario: The HSP keeps the binding
    Given Alice is registered
    And a MESSAGE from the relay reaches Alice
    When the relay terminates Alice's service for the reason "admin"
    Then a MESSAGE from the relay reaches Alice

  @sut:relay @id:status-terminated @needs:service-termination @MM1SIP-3.2.2.1-1
  @MM1SIP-3.2.2.1-2 @MM1SIP-3.2.2.1-3 @MM1SIP-3.2.2.1-4 @MM1SIP-3.2.2.1-5 @MM1SIP-3.2.2.1-6 @MM1SIP-3.2.2.1-7
  @MM1SIP-3.2.2.1-8 @MM1SIP-3.2.2.1-10
  Scenario: The relay tells the UA, as Table 7 says
    Given Alice is registered
    When the relay terminates Alice's service for the reason "admin"
    Then the relay sends a termination MESSAGE
    And its Request-URI is the user's public identity
    And its From is the relay's SIP URI
    And its To is the user's public identity
    And its Content-Type is application/vnd.3gpp2.mms.sip
    And its body has the line "Version=0"
    And its body has the line "Msg=Termination"
    And its body has the line "Status=terminated"
    And its Route is the HSP's URI from the third-party REGISTER

  @sut:relay @id:status-terminated-reason @needs:service-termination @MM1SIP-3.2.2.1-9
  Scenario Outline: The termination gives its reason: <reason>
    Given Alice is registered
    When the relay terminates Alice's service for the reason "<reason>"
    And the relay sends a termination MESSAGE
    Then the MESSAGE gives the reason "<reason>"

    Examples:
      | reason     |
      | accounting |
      | admin      |

  @sut:ua @id:terminated-stops-mms @MM1SIP-3.2.2.2-1
  Scenario: The UA stops using MMS, also when no reason is given
    Given Alice's UA is registered
    And Alice can submit an MM
    When the relay terminates Alice's service and gives no reason
    And Alice tries to submit an MM
    Then the UA starts no MMS operation

  @sut:ua @id:terminated-answered @MM1SIP-3.2.2.2-2
  Scenario: The UA answers the termination MESSAGE
    Given Alice's UA is registered
    When the relay terminates Alice's service and gives no reason
    Then the UA answers 200 or 202

  @sut:relay @id:terminated-after-exchanges @MM1SIP-3.2.2-1
  Scenario: The relay carries no exchange on after the termination
    Given Alice and Bob are online
    And Bob holds back each response for 1 seconds
    And Alice has sent a small MM to Bob with "Subject: One"
    And Alice submits a small MM to Bob with "Subject: Two"
    When the relay terminates Bob's service for the reason "admin"
    Then the relay sends no PDU after the termination MESSAGE
