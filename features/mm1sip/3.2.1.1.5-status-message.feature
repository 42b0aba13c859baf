Feature: X.S0016-312 3.2.1.1.5, the relay's status MESSAGE
  Mallory is the identity that the profile gives as no subscriber's.

  @sut:relay @id:status-registered @MM1SIP-3.2.1.1.5-1
  @MM1SIP-3.2.1.1.5-2 @MM1SIP-3.2.1.1.5-3 @MM1SIP-3.2.1.1.5-4 @MM1SIP-3.2.1.1.5-5 @MM1SIP-3.2.1.1.5-6 @MM1SIP-3.2.1.1.5-7
  @MM1SIP-3.2.1.1.5-8 @MM1SIP-3.2.1.1.5-9 @MM1SIP-3.2.1.1.5-10 @MM1SIP-3.2.1.1.5-11 @MM1SIP-3.2.1.1.5-12
  Scenario: A subscriber is told that MMS is available, as Table 3 says
    Given the HSP grants 2345 seconds
    When Alice is registered
    Then the relay sends a registered MESSAGE
    And its Request-URI is the user's public identity
    And its From is the relay's SIP URI
    And its To is the user's public identity
    And its Content-Type is application/vnd.3gpp2.mms.sip
    And its body has the line "Version=0"
    And its body has the line "Msg=Registration"
    And its body has the line "Status=registered"
    And its Route is the HSP's URI from the third-party REGISTER
    And its Call-Info holds an HTTP URI
    And its Call-Info has purpose=ci-uri
    And its Call-Info has the registration's time as expiration

  @sut:relay @id:status-denied @MM1SIP-3.2.1.1.5-13
  @MM1SIP-3.2.1.1.5-14 @MM1SIP-3.2.1.1.5-15 @MM1SIP-3.2.1.1.5-16 @MM1SIP-3.2.1.1.5-17 @MM1SIP-3.2.1.1.5-18
  @MM1SIP-3.2.1.1.5-19 @MM1SIP-3.2.1.1.5-20 @MM1SIP-3.2.1.1.5-22
  Scenario: An identity that is no subscriber's is told so, as Table 4 says
    When Mallory registers
    And the relay gives a final response other than 200, 405 or 501
    Then the relay sends a denied MESSAGE
    And its Request-URI is the user's public identity
    And its From is the relay's SIP URI
    And its To is the user's public identity
    And its Content-Type is application/vnd.3gpp2.mms.sip
    And its body has the line "Version=0"
    And its body has the line "Msg=Registration"
    And its body has the line "Status=denied"
    And its Route is the HSP's URI from the third-party REGISTER

  @sut:relay @id:status-denied-barred @MM1SIP-3.2.1.1.5-13
  Scenario: A subscriber who is denied service is told so
    Given the relay denies Alice service for the reason "accounting"
    When Alice registers
    And the relay gives a final response other than 200, 405 or 501
    Then the relay sends a denied MESSAGE

  @sut:relay @id:status-denied-reason @MM1SIP-3.2.1.1.5-21
  Scenario: The denial of an unknown identity gives that as its reason
    When Mallory registers
    And the relay sends a denied MESSAGE
    Then the MESSAGE gives the reason "identity_not_known"
