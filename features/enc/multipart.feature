Feature: MMS encoding, multipart bodies
  Over SIP the content of a submission travels beside the PDU, which then has no body to judge.

  @sut:ua @id:enc-ua-multipart @needs:mm1-http
  @ENC-order-7 @ENC-pdu-12 @ENC-text-13 @ENC-part-1 @ENC-part-3 @ENC-part-5 @ENC-part-7 @ENC-part-9 @ENC-part-11
  Scenario: The parts of an MM that the UA sends
    Given Alice is online
    When Alice submits a small MM to Erin
    And the UA sends a submission
    Then Content-Type is the last header before a body
    And a body follows the headers of the m-send-req
    And text names a real character set, not the wildcard for any
    And the lengths of the parts add up to the multipart body
    And the multipart body holds as many parts as it announces
    And a multipart body with parts does not announce none
    And each part begins with a well-formed content type
    And the headers of each part are well-formed and fill their stated length
    And each Content-ID is a Quoted-string in angle brackets

  @sut:relay @id:enc-relay-multipart
  @ENC-order-8 @ENC-text-14 @ENC-part-2 @ENC-part-4 @ENC-part-6 @ENC-part-8 @ENC-part-10 @ENC-part-12
  Scenario: The parts of an MM that the relay delivers
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob tries to retrieve it
    And Bob receives a retrieve response
    Then Content-Type is the last header before a body
    And text names a real character set, not the wildcard for any
    And the lengths of the parts add up to the multipart body
    And the multipart body holds as many parts as it announces
    And a multipart body with parts does not announce none
    And each part begins with a well-formed content type
    And the headers of each part are well-formed and fill their stated length
    And each Content-ID is a Quoted-string in angle brackets

  @sut:ua @id:enc-ua-related @needs:mm1-http
  @ENC-part-13 @ENC-part-15 @ENC-part-17 @ENC-part-19
  Scenario: A presentation that the UA sends
    Given Alice is online
    When Alice submits a presentation to Erin
    And the UA sends a submission
    Then the content of a text part is valid in the character set that it states
    And multipart.related has a type parameter
    And any start parameter is the Content-ID of a part
    And the type parameter is the media type of the root part

  @sut:relay @id:enc-relay-related
  @ENC-part-14 @ENC-part-16 @ENC-part-18 @ENC-part-20
  Scenario: A presentation that the relay delivers
    Given Alice and Bob are online
    And Alice has sent a presentation to Bob
    When Bob tries to retrieve it
    And Bob receives a retrieve response
    Then the content of a text part is valid in the character set that it states
    And multipart.related has a type parameter
    And any start parameter is the Content-ID of a part
    And the type parameter is the media type of the root part
