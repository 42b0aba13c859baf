Feature: TS 23.140 8.4.4.3, the header mappings of MM4_forward.RES

  @sut:relay @id:mm4-table-29 @MMS-8.4.4.3-2 @MMS-8.4.4.3-3 @MMS-8.4.4.3-5 @MMS-8.4.4.3-6
  Scenario: The second of two responses has the headers of table 29 that stand for no element
    Given Alice and Bob are online
    And the relay has responded to an MM from Erin to Alice
    When the relay has responded to an MM from Erin to Bob
    Then the MM4_forward.RES has a Sender header
    And the MM4_forward.RES is from a system address
    And the MM4_forward.RES has a Message-ID header that no other mail has
    And the MM4_forward.RES has a Date header

  @sut:relay @id:mm4-system-address @MMS-8.4.4.3-4
  Scenario: The relay asks for the response at a system address
    Given Alice is online
    When Alice has sent an MM to Erin
    Then the X-Mms-Originator-System of the MM4_forward.REQ is no subscriber's address
