Feature: MM7 12.8.3, authentication and encryption
  This section may be the operator's own, so only what RFC 2617 demands can fail.

  @sut:relay @id:mm7-takes-basic @MM7-12.8.3.1-1
  Scenario: The relay takes Basic credentials
    Given Bob is online
    When the VASP submits an MM to Bob
    Then the relay takes the credentials

  @sut:relay @id:mm7-takes-digest @MM7-12.8.3.1-3
  Scenario: The relay takes Digest credentials
    Given Bob is online
    When the VASP submits an MM to Bob
    Then the relay takes the credentials

  @sut:relay @id:mm7-challenges @MM7-12.8.3.1-5
  Scenario: The relay says which credentials it wants
    Given Bob is online
    And the next MM7 request has no credentials
    When the VASP submits an MM to Bob
    Then a 401 on MM7 has a challenge with a realm

  @sut:relay @id:mm7-gives-basic @MM7-12.8.3.1-7 @needs:no-mm7-digest
  Scenario: The relay gives Basic credentials
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DeliveryReport: true"
    When Bob retrieves it at once
    Then the relay gives its credentials
    And any credentials in the MM7 request are right

  @sut:relay @id:mm7-gives-digest @MM7-12.8.3.1-7 @needs:mm7-digest
  Scenario: The relay gives Digest credentials
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DeliveryReport: true"
    When Bob retrieves it at once
    Then the relay gives its credentials
    And any credentials in the MM7 request are right

  @sut:relay @id:mm7-over-https @MM7-12.8.3.2-1
  Scenario: The relay takes a request over HTTPS
    Given Bob is online
    When the VASP submits an MM to Bob
    Then the relay accepts the request

  @sut:vasp @id:vasp-takes-basic @MM7-12.8.3.1-2
  Scenario: The VASP takes Basic credentials
    When the relay delivers an MM from Alice to the VASP
    Then the VASP takes the credentials

  @sut:vasp @id:vasp-takes-digest @MM7-12.8.3.1-4
  Scenario: The VASP takes Digest credentials
    When the relay delivers an MM from Alice to the VASP
    Then the VASP takes the credentials

  @sut:vasp @id:vasp-challenges @MM7-12.8.3.1-6
  Scenario: The VASP says which credentials it wants
    Given the next MM7 request has no credentials
    When the relay delivers an MM from Alice to the VASP
    Then a 401 on MM7 has a challenge with a realm

  @sut:vasp @id:vasp-gives-basic @MM7-12.8.3.1-8 @needs:no-mm7-digest
  Scenario: The VASP gives Basic credentials
    When the VASP is told to submit an MM to Bob
    Then the VASP gives its credentials
    And any credentials in the MM7 request are right

  @sut:vasp @id:vasp-gives-digest @MM7-12.8.3.1-8 @needs:mm7-digest
  Scenario: The VASP gives Digest credentials
    When the VASP is told to submit an MM to Bob
    Then the VASP gives its credentials
    And any credentials in the MM7 request are right

  @sut:vasp @id:vasp-refuses-stranger @MM7-12.8.3.1-9
  Scenario: The VASP refuses a relay with a wrong password
    Given the next MM7 request has a wrong password
    When the relay delivers an MM from Alice to the VASP
    Then the VASP refuses the request

  @sut:vasp @id:vasp-over-https @MM7-12.8.3.2-2
  Scenario: The VASP takes a request over HTTPS
    When the relay delivers an MM from Alice to the VASP
    Then the VASP accepts the request
