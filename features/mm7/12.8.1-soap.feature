Feature: MM7 12.8.1 and 12.9, the SOAP envelope

  @sut:relay @id:mm7-envelope @MM7-12.8.1-1 @MM7-12.8.1-3 @MM7-12.8.1-5 @MM7-12.8.1-7 @MM7-12.8.1-9 @MM7-12.8.1-13 @MM7-12.8.1-15 @MM7-12.8.1-17 @MM7-12.8.1-19
  @MM7-12.9-1 @MM7-12.9-3 @MM7-12.9-5
  Scenario: The envelopes of the relay
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DeliveryReport: true"
    When Bob retrieves it at once
    And the VASP receives a DeliveryReportReq
    Then its envelope is well-formed XML
    And its envelope has no DTD and no processing instruction
    And its envelope is one of SOAP 1.1, with a header and then a body
    And its SOAP body is an MM7 message, in a namespace of MM7
    And its SOAP header has a TransactionID
    And its TransactionID has mustUnderstand set to 1
    And its TransactionID has no actor
    And its envelope claims no encodingStyle
    And its elements are in the namespace of their message
    And it states its MM7Version
    And its dates, booleans, tokens and addresses have their form
    And its elements come in the usual order

  @sut:relay @id:mm7-reads-any-xml @MM7-12.8.1-21
  Scenario Outline: The relay reads XML however it is written
    Given Bob is online
    And the VASP has submitted an MM to Bob
    And the next MM7 request <quirk>
    When the VASP submits an MM to Bob
    Then the relay accepts the request

    Examples:
      | case     | quirk                         |
      | prefixes | has a prefix on every element |
      | comments | has comments and white space  |

  @sut:relay @id:mm7-refuses-dtd @MM7-12.8.1-23
  Scenario: The relay refuses an envelope with a DTD
    Given Bob is online
    And the next MM7 request has a DTD
    When the VASP submits an MM to Bob
    Then the relay refuses the request

  @sut:vasp @id:vasp-envelope @MM7-12.8.1-2 @MM7-12.8.1-4 @MM7-12.8.1-6 @MM7-12.8.1-8 @MM7-12.8.1-10 @MM7-12.8.1-14 @MM7-12.8.1-16 @MM7-12.8.1-18 @MM7-12.8.1-20
  @MM7-12.9-2 @MM7-12.9-4 @MM7-12.9-6
  Scenario: The envelopes of the VASP
    Given the relay has answered the VASP's submission of an MM to Bob with "X-Mms-Priority: High"
    Then its envelope is well-formed XML
    And its envelope has no DTD and no processing instruction
    And its envelope is one of SOAP 1.1, with a header and then a body
    And its SOAP body is an MM7 message, in a namespace of MM7
    And its SOAP header has a TransactionID
    And its TransactionID has mustUnderstand set to 1
    And its TransactionID has no actor
    And its envelope claims no encodingStyle
    And its elements are in the namespace of their message
    And it states its MM7Version
    And its dates, booleans, tokens and addresses have their form
    And its elements come in the usual order

  @sut:vasp @id:vasp-reads-any-xml @MM7-12.8.1-22
  Scenario Outline: The VASP reads XML however it is written
    Given the relay delivers an MM from Alice to the VASP
    And the VASP accepts the request
    And the next MM7 request <quirk>
    When the relay delivers an MM from Alice to the VASP
    Then the VASP accepts the request

    Examples:
      | case     | quirk                         |
      | prefixes | has a prefix on every element |
      | comments | has comments and white space  |

  @sut:vasp @id:vasp-refuses-dtd @MM7-12.8.1-24
  Scenario: The VASP refuses an envelope with a DTD
    Given the next MM7 request has a DTD
    When the relay delivers an MM from Alice to the VASP
    Then the VASP refuses the request
