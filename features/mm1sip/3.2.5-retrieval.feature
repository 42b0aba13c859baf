Feature: X.S0016-312 3.2.5, retrieval

  @sut:ua @id:retrieve-by-get @MM1SIP-3.2.5.2-1
  Scenario: The UA fetches the URI of an indirect notification
    Given Alice is online
    And Alice's UA retrieves at once
    When the relay notifies Alice of an MM from Erin
    And the UA answers the notification with a 2xx
    Then the UA fetches the MM
    And its retrieval is an HTTP/1.1 GET for the notification's URI

  @sut:relay @id:get-answered @MM1SIP-3.2.5.3-1 @MM1SIP-3.2.5.3-2 @MM1SIP-3.2.5.3-3
  Scenario: The relay serves the MM in an m-retrieve-conf
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob tries to retrieve it
    Then the relay answers the GET with 200
    And the 200 holds a valid m-retrieve-conf, as application/vnd.wap.mms-message
    And the m-retrieve-conf carries the MM

  @sut:relay @id:get-unknown @optional @MM1SIP-3.2.5.3-4
  Scenario: The relay may answer a URI that it cannot resolve with an HTTP error
    Given Alice and Bob are online
    And Alice has sent an MM to Bob
    When Bob tries to retrieve an MM that does not exist
    Then the relay answers the GET with an HTTP error

  @sut:relay @id:get-expired @slow @MM1SIP-3.2.5.3-5
  Scenario: An MM that has expired is not found
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-Expiry: 3"
    When the MM expires
    And Bob tries to retrieve it
    Then the relay answers the GET with 404, or with another error
