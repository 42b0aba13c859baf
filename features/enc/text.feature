Feature: MMS encoding, text and character sets

  @sut:ua @id:enc-ua-text
  @ENC-value-11 @ENC-text-1 @ENC-text-3 @ENC-text-5 @ENC-text-7 @ENC-text-9 @ENC-text-11
  Scenario: A subject beyond US-ASCII that the UA sends
    Given Alice is online
    When Alice submits a small MM to Erin with "Subject: Été"
    And the UA sends a submission
    Then Subject is an Encoded-string
    And a Text-string has the quote 0x7F if its first octet is 0x80 or more, and only then
    And text after a character set has that quote too
    And text holds no control character but white space
    And a character set is given as an IANA MIBenum
    And the text of a header is valid in the character set that it states
    And a header in UTF-8 states its character set

  @sut:relay @id:enc-relay-text
  @ENC-value-12 @ENC-text-2 @ENC-text-4 @ENC-text-6 @ENC-text-8 @ENC-text-10 @ENC-text-12
  Scenario: A subject beyond US-ASCII that the relay delivers
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "Subject: Été"
    When Bob tries to retrieve it
    And Bob receives a retrieve response
    Then Subject is an Encoded-string
    And a Text-string has the quote 0x7F if its first octet is 0x80 or more, and only then
    And text after a character set has that quote too
    And text holds no control character but white space
    And a character set is given as an IANA MIBenum
    And the text of a header is valid in the character set that it states
    And a header in UTF-8 states its character set
