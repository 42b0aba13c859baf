Feature: MM7 12.6, general errors

  @sut:relay @id:mm7-unknown-request @MM7-12.6.1-1
  Scenario: The relay answers a request that it does not know
    Given Bob is online
    And the next MM7 request is of an unknown type
    When the VASP submits an MM to Bob
    Then the relay answers with an RSErrorRsp

  @sut:vasp @id:vasp-unknown-request @MM7-12.6.1-2
  Scenario: The VASP answers a request that it does not know
    Given the next MM7 request is of an unknown type
    When the relay delivers an MM from Alice to the VASP
    Then the VASP answers with a VASPErrorRsp
