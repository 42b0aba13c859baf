Feature: X.S0016-312 3.2.3.2, submission of a large MM
  The UA uploads the content to the URI that it got at registration, and then submits a reference to it.

  @sut:ua @id:upload-then-submit @MM1SIP-3.2.3.2-1 @MM1SIP-3.2.3.1.1-7 @MM1SIP-3.2.3.1.1-8
  Scenario: The UA submits a reference to its upload
    Given Alice is online
    When Alice submits a presentation to Erin
    And the UA's submission refers to an upload
    Then an upload has come before a submission that refers to one
    And a reference in the other part has the type message/external-body
    And a reference gives the URI of the upload

  @sut:ua @id:upload-request @MM1SIP-3.2.3.2.1.1-1 @MM1SIP-3.2.3.2.1.1-2
  Scenario: The UA uploads the content with PUT
    Given Alice is online
    When Alice submits a presentation to Erin
    And the UA's submission refers to an upload
    Then its upload is an HTTP/1.1 PUT to a URI from Call-Info
    And the body of the PUT is the content

  @sut:ua @id:upload-over-https @needs:tls @MM1SIP-3.2.3.2.1-1
  Scenario: The UA uploads to an untrusted relay over HTTPS
    Given Alice is online
    When Alice submits a presentation to Erin
    Then the UA's upload is over TLS

  @sut:relay @id:upload-uri-https @needs:tls @MM1SIP-3.2.3.2.1-2
  Scenario: An untrusted relay takes uploads over HTTPS
    When Alice registers
    And the relay sends a registered MESSAGE
    Then its Call-Info holds an https URI
    When Alice submits a presentation to Alice
    Then the relay has taken the upload over TLS

  @sut:relay @id:upload-answered @MM1SIP-3.2.3.2.1.2-1
  Scenario: The relay answers the PUT
    Given Alice and Bob are online
    When Alice submits a presentation to Bob
    Then it answers the PUT with 200, 201 or 204
