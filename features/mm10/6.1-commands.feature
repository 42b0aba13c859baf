Feature: MM10 6.1 and 6.2, the two commands

  @sut:relay @id:mm10-request-form @MM10-6.1-1 @MM10-6.1-3 @MM10-6.1.1-1 @MM10-6.1.1-2 @MM10-6.1.1-3 @MM10-6.1.1-4 @MM10-6.1.1-5 @MM10-6.1.1-6
  @MM10-6.1.1-7 @MM10-6.3-1 @MM10-6.3-3
  Scenario: The form of an MPR
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice
    When Alice has sent an MM to Bob
    Then the header has the application id of MM10
    And each AVP of the base protocol has the type and flags of RFC 3588
    And the MPR has the R flag
    And the MPR has the P flag
    And the MPR starts with its one Session-Id
    And there is one Vendor-Specific-Application-Id, which names 3GPP and MM10
    And the MPR has one Origin-Host, the relay's
    And the MPR has one Origin-Realm, the relay's
    And the MPR has one Event-Timestamp
    And each AVP of MM10 has the M bit
    And each AVP of MM10 has the V bit and the vendor 10415

  @sut:relay @id:mm10-answer-in-any-order @MM10-6.1.2-10
  Scenario: The AVPs of an MPA may come in any order
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "order: reversed"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay accepts it
    When Bob receives a notification

  @sut:relay @id:mm10-answer-with-several-recipients @MM10-6.1.2-11
  Scenario: An MPA may name several recipients
    Given Alice, Bob and Carol are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "Result-Code: 2002"
    When Alice submits an MM to Bob and Carol
    And the MSCF receives an MPR
    Then Bob receives the MM
    And Carol receives the MM

  @sut:relay @id:mm10-answer-with-each-type @MM10-6.3.11-6
  Scenario Outline: Of any type
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "Result-Code: 2002" and "Result-Recipient-Address/Recipient-Address: <type>:{Bob}"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then Bob receives the MM

    Examples:
      | type |
      | Cc   |
      | Bcc  |

  @sut:relay @id:mm10-answer-with-every-avp @MM10-6.3-5 @MM10-4-10
  Scenario: An MPA may hold every AVP that it has room for
    Given Alice and Bob are online
    And an MM gets from Bob to Alice
    And a trigger on MM1 submission by profile is set for Alice
    And the MSCF will answer with "Result-Code: 2002", "Status/Status-Code: 128", "Status/Status-Text: Accepted", "Billing-Information: tariff 7", "Result-Recipient-Address/Routeing-Address: To:{Bob}" and "Result-Recipient-Address/Sender-Address: {Alice}"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay accepts it
    And Bob receives the MM

  @sut:mscf @id:mscf-answers-once @MM10-6.1.2-1
  Scenario: One MPA for one MPR
    When the relay asks about an MM from Alice to Bob
    Then the MSCF gives an answer
    And no MPR is answered twice
    And the MSCF gives no second answer

  @sut:mscf @id:mscf-answer-form @MM10-4.1.1-13 @MM10-4.1.1-14 @MM10-6.1-2 @MM10-6.1-4 @MM10-6.1.2-2 @MM10-6.1.2-3 @MM10-6.1.2-4 @MM10-6.1.2-5
  @MM10-6.1.2-6 @MM10-6.1.2-7 @MM10-6.2-1 @MM10-6.2-2
  Scenario: The form of an MPA
    When the relay asks about an MM from Alice to Bob
    Then the MPA has the command code of the MPR
    And the MPA has one result
    And the header has the application id of MM10
    And each AVP of the base protocol has the type and flags of RFC 3588
    And the MPA has no R flag
    And the MPA has the P flag of the MPR
    And the MPA starts with the Session-Id of the MPR
    And there is one Vendor-Specific-Application-Id, which names 3GPP and MM10
    And the MPA has one Origin-Host, the MSCF's
    And the MPA has one Origin-Realm, the MSCF's
    And the MPA has no Result-Code beside an Experimental-Result
    And any Result-Code is one of RFC 3588

  @sut:mscf @id:mscf-request-in-any-order @MM10-6.1.1-9
  Scenario: The AVPs of an MPR may come in any order
    When the relay asks about an MM from Alice to Bob with "order: reversed"
    Then the MSCF takes the request

  @sut:mscf @id:mscf-several-recipients @MM10-6.1.1-10
  Scenario: An MPR may name several recipients
    When the relay asks about an MM from Alice to Bob and Carol
    Then the MSCF takes the request

  @sut:mscf @id:mscf-behind-proxies @MM10-6.1.1-11 @MM10-6.1.2-9
  Scenario: An MPR that has come through two proxies
    When the relay asks about an MM from Alice to Bob with "Proxy-Info[1]/Proxy-Host: one.example", "Proxy-Info[1]/Proxy-State: 0x01", "Proxy-Info[2]/Proxy-Host: two.example", "Proxy-Info[2]/Proxy-State: 0x0200ff" and "Route-Record: one.example"
    Then the MPA has the Proxy-Info of the MPR
    And the MSCF takes the request
