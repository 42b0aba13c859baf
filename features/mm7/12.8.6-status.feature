Feature: MM7 12.8.6, status reporting

  @sut:relay @id:mm7-response @MM7-12.8.6-1 @MM7-12.8.6-3 @MM7-12.8.6-13 @MM7-12.8.6-15 @MM7-12.8.6.1-1 @MM7-12.8.1-11 @MM7-12.8.2-3
  Scenario: The responses of the relay
    Given Bob is online
    When the VASP submits an MM to Bob
    Then the HTTP response holds the response of the request's type, or an error
    And a message with no attachment is text/xml
    And the response repeats the TransactionID of its request
    And the response has a StatusCode of four digits
    And the response has a StatusText
    And its status code is in one of the four classes
    And a success is reported in a normal response, with HTTP 2xx

  @sut:relay @id:mm7-fault @MM7-12.8.6-5 @MM7-12.8.6-7 @MM7-12.8.6-9 @MM7-12.8.6.1-1
  Scenario: The faults of the relay
    Given Bob is online
    And the next MM7 request is of an unknown type
    When the VASP submits an MM to Bob
    Then a SOAP fault has a faultcode and a faultstring, in no namespace
    And a SOAP fault has the status in its detail
    And a SOAP fault comes with HTTP 500
    And its status code is in one of the four classes

  @sut:relay @id:mm7-no-transaction @MM7-12.8.6-11
  Scenario: The relay answers a request with no TransactionID
    Given Bob is online
    When the VASP submits an MM to Bob with "TransactionID:"
    Then the relay answers with the fault Client.TransactionID, and no detail

  @sut:relay @id:mm7-status-for-element @MM7-12.8.6.1-3
  Scenario Outline: The relay says what is wrong with an element
    Given Bob is online
    When the VASP submits an MM to Bob with "<element>"
    Then the relay gives the MM7 status <codes>

    Examples:
      | case    | element                               | codes        |
      | version | MM7Version: 99.0.0                    | 4002 or 4004 |
      | missing | Recipients:                           | 2002 or 4004 |
      | value   | Priority: Utmost                      | 2007 or 4004 |
      | content | Content@href: cid:nothing@mms.example | 2004 or 4004 |

  @sut:relay @id:mm7-status-for-message @MM7-12.8.6.1-3
  Scenario Outline: The relay says what is wrong with a message
    Given Bob is online
    And the next MM7 request <quirk>
    When the VASP submits an MM to Bob
    Then the relay gives the MM7 status <codes>

    Examples:
      | case    | quirk                 | codes        |
      | broken  | is cut short          | 4004         |
      | unknown | is of an unknown type | 4003 or 4004 |

  @sut:vasp @id:vasp-response @MM7-12.8.6-2 @MM7-12.8.6-4 @MM7-12.8.6-14 @MM7-12.8.6-16 @MM7-12.8.6.1-2 @MM7-12.8.1-12 @MM7-12.8.2-4 @MM7-12.8.1-20
  Scenario: The responses of the VASP
    When the relay delivers an MM from Alice to the VASP
    Then the HTTP response holds the response of the request's type, or an error
    And a message with no attachment is text/xml
    And the response repeats the TransactionID of its request
    And the response has a StatusCode of four digits
    And the response has a StatusText
    And its status code is in one of the four classes
    And a success is reported in a normal response, with HTTP 2xx
    And its elements are in the namespace of their message

  @sut:vasp @id:vasp-fault @MM7-12.8.6-6 @MM7-12.8.6-8 @MM7-12.8.6-10 @MM7-12.8.6.1-2
  Scenario: The faults of the VASP
    Given the next MM7 request is of an unknown type
    When the relay delivers an MM from Alice to the VASP
    Then a SOAP fault has a faultcode and a faultstring, in no namespace
    And a SOAP fault has the status in its detail
    And a SOAP fault comes with HTTP 500
    And its status code is in one of the four classes

  @sut:vasp @id:vasp-no-transaction @MM7-12.8.6-12
  Scenario: The VASP answers a request with no TransactionID
    When the relay delivers an MM from Alice to the VASP with "TransactionID:"
    Then the VASP answers with the fault Client.TransactionID, and no detail

  @sut:vasp @id:vasp-status-for-element @MM7-12.8.6.1-4
  Scenario Outline: The VASP says what is wrong with an element
    When the relay delivers an MM from Alice to the VASP with "<element>"
    Then the VASP gives the MM7 status <codes>

    Examples:
      | case    | element                               | codes        |
      | version | MM7Version: 99.0.0                    | 4002 or 4004 |
      | missing | Sender:                               | 2002 or 4004 |
      | value   | Priority: Utmost                      | 2007 or 4004 |
      | content | Content@href: cid:nothing@mms.example | 2004 or 4004 |

  @sut:vasp @id:vasp-status-for-message @MM7-12.8.6.1-4
  Scenario Outline: The VASP says what is wrong with a message
    Given the next MM7 request <quirk>
    When the relay delivers an MM from Alice to the VASP
    Then the VASP gives the MM7 status <codes>

    Examples:
      | case    | quirk                 | codes        |
      | broken  | is cut short          | 4004         |
      | unknown | is of an unknown type | 4003 or 4004 |

  @sut:vasp @id:vasp-reads-status-class @MM7-12.8.6.1-6
  Scenario Outline: The VASP goes by the class of a code that it does not know
    Given the relay answers submissions to Bob with the status <code>
    And the relay has answered the VASP's submission of an MM to Bob
    Then the VASP takes its MM to Bob for <outcome>

    Examples:
      | code | outcome  |
      | 1555 | accepted |
      | 2555 | refused  |
      | 9000 | refused  |
