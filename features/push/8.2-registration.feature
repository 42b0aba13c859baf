Feature: 8.2 Registration of the push receiver

  @sut:push-receiver @id:push-register @PUSH-8.2-1 @PUSH-8.2-3 @PUSH-8.2-4
  Scenario: The receiver registers its applications
    When Alice's receiver is switched on
    Then its REGISTER is well-formed, with a CSeq that rises within its Call-ID
    And its Contact lists each of its applications
    And its REGISTER has pref in Require

  @sut:push-receiver @id:push-refresh @PUSH-8.2-2 @slow
  Scenario: The registration is refreshed in time
    Given the HSP grants Alice at most 20 seconds
    When Alice is registered for push
    Then the push receiver registers again before that time is up

  @sut:push-receiver @id:push-asks-for-gruu @PUSH-8.2-5
  Scenario: The receiver asks for a GRUU
    When Alice's receiver is switched on
    Then its Contact has a +sip.instance

  @sut:push-receiver @id:push-uses-gruu @PUSH-8.2-7
  Scenario: The receiver uses its GRUU
    Given Alice is registered for push
    When the HSP sends Alice's receiver OPTIONS
    Then its Contact outside REGISTER is a GRUU that it was given

  @sut:push-receiver @id:push-left @PUSH-8.2-8
  Scenario: The receiver leaves SIP Push and stays registered
    Given Alice is registered for push
    When Alice switches push off
    Then the push receiver stays registered, without the application tag

  @sut:push-receiver @id:push-deregister @PUSH-8.2-9
  Scenario: The receiver leaves the SIP/IP Core
    Given Alice is registered for push
    When Alice de-registers
    Then the push receiver sends a REGISTER with Expires: 0

  @sut:hsp @id:push-gruus-granted @PUSH-8.2-6
  Scenario: The HSP hands out GRUUs
    When Alice has registered two terminals, each with a GRUU
    Then its 200 gives the contact a public and a temporary GRUU

  @sut:hsp @id:push-routed-by-gruu @RFC5627-6.1-1
  Scenario: A push to a GRUU reaches that terminal alone
    Given Alice has registered two terminals, each with a GRUU
    When a short text is pushed to the GRUU of Alice's terminal 1
    Then only Alice's terminal 1 receives the push
    When a short text is pushed to the GRUU of Alice's terminal 2
    Then only Alice's terminal 2 receives the push
