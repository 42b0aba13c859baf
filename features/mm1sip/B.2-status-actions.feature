Feature: X.S0016-312 Annex B.2, what a UA does on each status (Table 15)
  A UA that submits nothing passes only if it does submit once it may.

  @sut:ua @id:registered-submits @MM1SIP-B.2-1
  Scenario: After registered, MMS is available
    When Alice's UA is registered
    Then Alice can submit an MM

  @sut:ua @id:denied-unavailable
  Scenario Outline: After denied with <reason>, MMS is not available
    Given the relay denies Alice service for the reason "<reason>"
    And Alice's UA is registered
    When Alice tries to submit an MM
    Then the UA starts no MMS operation
    When the relay admits Alice after all
    And Alice can submit an MM

    @MM1SIP-B.2-5
    Examples:
      | reason             |
      | identity_not_known |

    @MM1SIP-B.2-7
    Examples:
      | reason     |
      | accounting |

    @MM1SIP-B.2-9
    Examples:
      | reason     |
      | congestion |

  @sut:ua @id:unknown-identity-retry @optional @MM1SIP-B.2-2
  Scenario: After denied with identity_not_known, the UA may register again
    Given the relay denies Alice service for the reason "identity_not_known"
    When Alice's UA is registered
    And the UA has been told of the denial
    Then the UA sends a REGISTER

  @sut:ua @id:unknown-identity-shown @optional @MM1SIP-B.2-3
  Scenario: If that is denied too, the UA may show the error
    Given the relay denies Alice service for the reason "identity_not_known"
    And Alice's UA is registered
    And the UA has been told of the denial
    When the UA registers again and is denied again
    Then Alice is shown an error

  @sut:ua @id:unknown-identity-gives-up @MM1SIP-B.2-4
  Scenario: If that is denied too, the UA stops trying
    Given the relay denies Alice service for the reason "identity_not_known"
    And Alice's UA is registered
    And the UA has been told of the denial
    When the UA registers again and is denied again
    Then the UA sends no further request

  @sut:ua @id:denied-accounting-shown @optional @MM1SIP-B.2-6
  Scenario: After denied with accounting, the UA may show the error
    Given the relay denies Alice service for the reason "accounting"
    When Alice's UA is registered
    Then Alice is shown an error

  @sut:ua @id:congestion-retry @slow @MM1SIP-B.2-8
  Scenario: After denied with congestion, the UA tries again later
    Given the relay denies Alice service for the reason "congestion"
    When Alice's UA is registered
    And the UA has been told of the denial
    Then the UA waits, and then sends a new REGISTER

  @sut:ua @id:terminated-accounting-shown @optional @MM1SIP-B.2-10
  Scenario: After terminated with accounting, the UA may show the error
    Given Alice's UA is registered
    When the relay terminates Alice's service for the reason "accounting"
    Then Alice is shown an error

  @sut:ua @id:terminated-unavailable
  Scenario Outline: After terminated with <reason>, MMS is not available
    Given Alice's UA is registered
    And Alice can submit an MM
    When the relay terminates Alice's service for the reason "<reason>"
    And Alice tries to submit an MM
    Then the UA starts no MMS operation

    @MM1SIP-B.2-11
    Examples:
      | reason     |
      | accounting |

    @MM1SIP-B.2-13
    Examples:
      | reason |
      | admin  |

  @sut:ua @id:terminated-admin-no-action @MM1SIP-B.2-12
  Scenario: After terminated with admin, the UA does nothing
    Given Alice's UA is registered
    When the relay terminates Alice's service for the reason "admin"
    Then the UA sends no further request
