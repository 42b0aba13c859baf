Feature: Appendix D What response codes mean

  @sut:push-receiver @id:push-accepted @PUSH-D-1
  Scenario: An accepted push is answered 200, or 202 as RFC 3428 allows
    Given Alice is registered for push
    When a short text is pushed to Alice
    Then the push receiver answers 200 or 202

  @sut:push-receiver @id:push-refused-as
  Scenario Outline: A push that is refused with the outcome <outcome> is answered <statuses>
    Given Alice is registered for push
    And Alice's receiver is to refuse the next push with the outcome "<outcome>"
    When a short text is pushed to Alice
    Then the push receiver answers <statuses>

    @PUSH-D-2
    Examples:
      | outcome | statuses             |
      | retry   | 400, 500, 503 or 603 |

    @PUSH-D-3
    Examples:
      | outcome | statuses   |
      | refused | 403 or 604 |

    @PUSH-D-4
    Examples:
      | outcome       | statuses |
      | undeliverable | 408      |

    @PUSH-D-5
    Examples:
      | outcome      | statuses |
      | no-resources | 500      |

  @sut:push-receiver @id:push-of-unknown-type @PUSH-D-6
  Scenario: Content that cannot be processed is answered 415
    Given Alice is registered for push
    When content of the type "application/x-mmspec-unknown" is pushed to Alice
    Then the push receiver answers 415

  @sut:push-sender @id:push-answered
  Scenario Outline: A <status> is read as <outcome>
    Given Alice is registered for push
    And the HSP answers pushes to Alice with <status>
    When the push sender pushes a short text to Alice
    Then the push sender reports the outcome "<outcome>" for Alice

    @PUSH-D-7
    Examples:
      | status | outcome  |
      | 200    | accepted |

    @PUSH-D-8
    Examples:
      | status | outcome |
      | 400    | retry   |

    @PUSH-D-9
    Examples:
      | status | outcome |
      | 500    | retry   |

    @PUSH-D-10
    Examples:
      | status | outcome |
      | 503    | retry   |

    @PUSH-D-11
    Examples:
      | status | outcome |
      | 603    | retry   |

    @PUSH-D-14
    Examples:
      | status | outcome       |
      | 408    | undeliverable |

    @PUSH-D-15
    Examples:
      | status | outcome          |
      | 415    | unsupported-type |

  @sut:push-sender @id:push-refused-for-good
  Scenario Outline: After a <status> the push is not tried again
    Given Alice is registered for push
    And the HSP answers pushes to Alice with <status>
    When the push sender pushes a short text to Alice
    Then the push sender does not send the push again
    And the push sender reports the outcome "refused" for Alice

    @PUSH-D-12
    Examples:
      | status |
      | 403    |

    @PUSH-D-13
    Examples:
      | status |
      | 604    |
