Feature: X.S0016-312 3.2, SIP as the MMS nodes use it
  REGISTER follows RFC 3261, MESSAGE follows RFC 3428, and UA and HSP support Service-Route (RFC 3608).

  @sut:ua @id:ua-register-form @MM1SIP-3.2-16 @RFC3261-7-1
  Scenario: The UA's REGISTER requests are well-formed
    When Alice's UA is registered
    Then its REGISTER is well-formed, with a CSeq that rises within its Call-ID
    And all that it sends is SIP

  @sut:hsp @id:hsp-register-form @MM1SIP-3.2-17 @RFC3261-7-2
  Scenario: The HSP's REGISTER requests and responses are well-formed
    When Alice is registered
    Then its REGISTER requests and responses are well-formed
    And all that it sends is SIP

  @sut:relay @id:relay-register-form @MM1SIP-3.2-18 @RFC3261-7-3
  Scenario: The relay's response to a REGISTER is well-formed
    When Alice registers
    Then its response to the REGISTER is well-formed
    And all that it sends is SIP

  @sut:ua @id:ua-message-form @MM1SIP-3.2-4 @MM1SIP-3.2-6
  Scenario: The UA's MESSAGE requests are well-formed
    Given Alice's UA is registered
    When Alice sends the relay a MESSAGE
    Then its MESSAGE is well-formed
    And its MESSAGE has no Contact

  @sut:relay @id:relay-message-form @MM1SIP-3.2-5 @MM1SIP-3.2-7
  Scenario: The relay's MESSAGE requests are well-formed
    When Alice registers
    And the relay sends a registered MESSAGE
    Then its MESSAGE is well-formed
    And its MESSAGE has no Contact

  @sut:ua @id:ua-message-response-form @MM1SIP-3.2-8
  Scenario: The UA's response to a MESSAGE is well-formed
    When Alice's UA is registered
    Then its response to the MESSAGE is well-formed

  @sut:ua @id:ua-message-success-form @MM1SIP-3.2-10
  Scenario: The UA's 2xx to a MESSAGE is bare
    When Alice's UA is registered
    And the UA answers 200 or 202
    Then its 2xx to the MESSAGE has neither a body nor a Contact

  @sut:relay @id:relay-message-response-form @MM1SIP-3.2-9 @MM1SIP-3.2-11
  Scenario: The relay's response to a MESSAGE is well-formed, and its 2xx is bare
    Given Alice and Bob are online
    When Alice submits a small MM to Bob
    Then its response to the MESSAGE is well-formed
    And its 2xx to the MESSAGE has neither a body nor a Contact

  @sut:ua @id:service-route-replaced @MM1SIP-3.2-19
  Scenario: A later 200 replaces the service route
    Given the HSP grants only a few seconds
    And the HSP gives the Service-Route "first"
    And Alice's UA is registered
    And the HSP grants 3600 seconds
    And the HSP gives the Service-Route "second"
    And the UA refreshes its registration
    When Alice sends the relay a MESSAGE
    Then its Route has nothing left of the earlier service route

  @sut:ua @id:service-route-cleared @MM1SIP-3.2-19
  Scenario: A later 200 without Service-Route clears the service route
    Given the HSP grants only a few seconds
    And the HSP gives the Service-Route "first"
    And Alice's UA is registered
    And the HSP grants 3600 seconds
    And the HSP gives no Service-Route
    And the UA refreshes its registration
    When Alice sends the relay a MESSAGE
    Then its Route has nothing left of the earlier service route

  @sut:hsp @id:service-route-usable @MM1SIP-3.2-20
  Scenario: The HSP's service route is a loose route that works
    Given Alice is registered
    And the 200 has a Service-Route
    And the relay answers Alice's MESSAGEs with 200
    Then each Service-Route value has the syntax of Route, with lr
    When Alice sends the relay a MESSAGE whose body holds every byte value
    Then the relay receives the MESSAGE

  @sut:ua @id:no-mms-before-registration @MM1SIP-3.2-1
  Scenario: The UA waits for its registration before it uses MMS
    Given the HSP holds back each response for 1 seconds
    And Alice's UA is switched on
    And the UA sends a REGISTER
    When the UA has waited for an answer
    And Alice tries to submit an MM
    Then the UA starts no MMS operation before the HSP's 200

  @sut:ua @id:ua-implements-message @MM1SIP-3.2-2
  Scenario: The UA implements MESSAGE
    Given Alice is online
    When the relay sends Alice a delivery report from Erin
    Then it answers no MESSAGE that carries a PDU with 405 or 501

  @sut:relay @id:relay-implements-message @MM1SIP-3.2-3
  Scenario: The relay implements MESSAGE
    Given Alice and Bob are online
    When Alice submits a small MM to Bob
    Then it answers no MESSAGE that carries a PDU with 405 or 501

  @sut:ua @id:ua-one-message-at-a-time @MM1SIP-3.2-12
  Scenario: The UA has one MESSAGE pending at a time
    Given Alice is online
    And the relay holds back each response for 1 seconds
    When the relay notifies Alice of an MM from Erin
    And the relay notifies Alice of an MM from Frank
    Then the UA sends two of the notification response, the second only after the first is answered

  @sut:relay @id:relay-one-message-at-a-time @MM1SIP-3.2-13
  Scenario: The relay has one MESSAGE pending at a time
    Given Alice and Bob are online
    And Bob holds back each response for 1 seconds
    When Alice submits a small MM to Bob with "Subject: One"
    And Alice submits a small MM to Bob with "Subject: Two"
    Then the relay sends two of the notification, the second only after the first is answered

  @sut:ua @id:ua-retransmits @MM1SIP-3.2-14
  Scenario: The UA retransmits an unanswered MESSAGE
    Given Alice is online
    And the relay holds back each response for 4 seconds
    When the relay notifies Alice of an MM from Erin
    Then the UA sends the notification response again until it is answered

  @sut:ua @id:ua-absorbs-retransmission @MM1SIP-3.2-14
  Scenario: The UA answers a retransmitted MESSAGE again, and acts on it once
    Given Alice is online
    And Alice has been notified of an MM from Erin
    When the network repeats the notification
    Then the UA answers the repeat as it did the original
    And the UA sends no notification response

  @sut:relay @id:relay-retransmits @MM1SIP-3.2-15
  Scenario: The relay retransmits an unanswered MESSAGE
    Given Alice and Bob are online
    And Alice holds back each response for 4 seconds
    When Alice submits a small MM to Bob
    Then the relay sends the submit response again until it is answered

  @sut:relay @id:relay-absorbs-retransmission @MM1SIP-3.2-15
  Scenario: The relay answers a retransmitted MESSAGE again, and acts on it once
    Given Alice and Bob are online
    And Alice has sent a small MM to Bob
    And Bob answers the notification
    When the network repeats the submission
    Then the relay answers the repeat as it did the original
    And Bob receives no notification
