Feature: MM10 5, the relay's use of the base protocol

  Background:
    Given Alice and Bob are online
    And a trigger on MM1 submission by profile is set for Alice

  @sut:relay @id:mm10-capabilities @MM10-5-1 @MM10-5-3 @MM10-5-5 @MM10-5.4-1 @MM10-5.6-1 @MM10-5.6-3 @MM10-5.6-5
  Scenario: The connection, and how it began
    When Alice submits an MM to Bob
    Then each Diameter message is framed as RFC 3588 says
    And Diameter is carried by SCTP
    And capabilities have been exchanged before any command of MM10
    And the capabilities exchange has the AVPs that RFC 3588 demands
    And the capabilities exchange advertises the application of MM10
    And the capabilities exchange has 3GPP as a supported vendor
    And the advertised application has 3GPP as its vendor
    When Bob receives a notification

  @sut:relay @id:mm10-checksum @MM10-5.4-3
  Scenario: The checksum of SCTP
    When Alice has sent an MM to Bob
    Then each SCTP packet has a good CRC-32c

  @sut:relay @id:mm10-sessions @MM10-5-15 @MM10-5.2-1 @MM10-5.3-1 @MM10-5.3-3 @MM10-5.3-5
  Scenario: Each interrogation is a session of its own, with no state
    Given Alice has sent an MM to Bob
    When Alice has sent an MM to Bob
    Then the MPR has a Session-Id of its own
    And there is no accounting
    And Auth-Session-State is NO_STATE_MAINTAINED
    And there is no Authorization-Lifetime
    And there is no Session-Timeout

  @sut:relay @id:mm10-destination @MM10-5.5-1 @MM10-5.5-2 @MM10-5.5-3
  Scenario: An MPR names its destination
    When Alice has sent an MM to Bob
    Then the MPR is addressed to the MSCF
    And the MPR has one Destination-Host
    And the MPR has one Destination-Realm

  @sut:relay @id:mm10-watchdog @exclusive @MM10-5-7
  Scenario: A watchdog request with only Origin-Host and Origin-Realm
    Given Alice has sent an MM to Bob
    When the MSCF sends a DWR
    Then the relay answers the watchdog

  @sut:relay @id:mm10-unknown-command @exclusive @MM10-5-11
  Scenario: A command that MM10 does not have
    Given Alice has sent an MM to Bob
    When the MSCF sends a request with an unknown command code
    Then the relay reports the protocol error 3001

  @sut:relay @id:mm10-disconnect @exclusive @slow @MM10-5-9
  Scenario: The MSCF takes its leave
    Given Alice has sent an MM to Bob
    When the MSCF disconnects
    Then the relay answers with a DPA

  @sut:relay @id:mm10-reconnect @exclusive @slow @MM10-5-26
  Scenario: The relay comes back after the MSCF's restart
    Given Alice has sent an MM to Bob
    And the MSCF disconnects
    And the relay has had time to connect again
    When Alice submits an MM to Bob
    Then the MSCF receives an MPR
    When Bob receives a notification

  @sut:relay @id:mm10-answers-out-of-order @MM10-5-16
  Scenario: Each answer acts on its own MM
    Given Carol is online
    And an MM gets from Bob to Alice
    And the MM reaches Alice with its sender shown
    And a trigger on MM1 submission by profile is set for Carol
    And the MSCF will be slow to answer about Alice with "Result-Code: 2002" and "Result-Recipient-Address/Routeing-Address: To:{Carol}"
    When Alice and Carol each submit an MM to Bob, and the MSCF's answers cross
    Then Bob receives the MM
    And Carol receives the MM
    And the MM reaches Bob as from "{Carol}"
    And the MM reaches Carol as from "{Alice}"

  @sut:relay @id:mm10-stray-answer @MM10-5-17
  Scenario: An answer with an unknown Hop-by-Hop Identifier is discarded
    Given an MM gets from Bob to Alice
    And the MSCF will first send an answer to no request with "Result-Code: 5003" and "Status/Status-Text: Stray"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay accepts it
    When Bob receives a notification

  @sut:relay @id:mm10-unknown-avp @MM10-5-13
  Scenario: An unknown AVP with no M bit is skipped
    Given an MM gets from Bob to Alice
    And the MSCF will answer with "AVP-64999-32473: 0x010203"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay accepts it
    When Bob receives a notification

  @sut:relay @id:mm10-supported-features @MM10-7.1-1
  Scenario: So is a Supported-Features
    Given an MM gets from Bob to Alice
    And the MSCF will answer with "AVP-628-10415: 0x0000010a4000000c000028af0000027580000010000028af000000010000027680000010000028af00000001"
    When Alice submits an MM to Bob
    And the MSCF receives an MPR
    Then the relay accepts it
    When Bob receives a notification
