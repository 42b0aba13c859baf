@sut:push-receiver
Feature: 7.1.1 Page mode at the push receiver

  @id:push-page-mode-taken @PUSH-7.1.1-1 @optional
  Scenario: The receiver takes a push by MESSAGE
    Given Alice is registered for push
    When a short text is pushed to Alice
    Then the push receiver accepts the MESSAGE

  @id:push-page-mode-published @PUSH-7.1.1-2
  Scenario: The User Agent Profile discloses page mode
    Given Alice is registered for push
    Then Alice's User Agent Profile declares "page-mode"

  @id:push-page-mode-registered @PUSH-7.1.1-3
  Scenario: The registration discloses page mode
    When Alice's receiver is switched on
    Then its Contact lists MESSAGE among its methods

  @id:push-accept-contact @PUSH-7.1.1-4
  Scenario Outline: The application is found in an Accept-Contact that is written <form>
    Given Alice is registered for push
    When a short text is pushed to Alice, where APP is the last application in <headers>
    Then the push receiver accepts the MESSAGE
    And only that application of Alice's receives the push

    Examples:
      | form        | headers                                                                                       |
      | compact     | a: *;+g.oma.pusheventapp="APP"                                                                |
      | with-flags  | Accept-Contact: *;require;+g.oma.pusheventapp="APP";explicit                                  |
      | with-spaces | Accept-Contact: * ; +g.oma.pusheventapp = "APP"                                               |
      | with-tags   | Accept-Contact: *;+g.ims.app_ref="<urn:urn-7:3gpp-application.mms>";+g.oma.pusheventapp="APP" |
      | in-two      | Accept-Contact: *;methods="MESSAGE,OPTIONS", *;+g.oma.pusheventapp="APP"                      |
      | on-two      | Accept-Contact: *;methods="MESSAGE" // Accept-Contact: *;+g.oma.pusheventapp="APP"            |

  @id:push-content-handed-on @PUSH-7.1.1-5
  Scenario: Content in the body of a MESSAGE reaches the application
    Given Alice is registered for push
    When content that is easily damaged is pushed to Alice
    And the push receiver has accepted the MESSAGE
    Then Alice's application receives the content unchanged

  @id:push-reference-fetched @PUSH-7.1.1-6
  Scenario: Content that a MESSAGE refers to is fetched
    Given Alice is registered for push
    When 5000 bytes are pushed to Alice by reference
    Then the push receiver fetches the content

  @id:push-reference-handed-on @PUSH-7.1.1-7
  Scenario: The application gets the fetched content, not the reference
    Given Alice is registered for push
    When 5000 bytes are pushed to Alice by reference
    And the push receiver has fetched the content
    Then Alice's application receives the content unchanged

  @id:push-page-answered @PUSH-7.1.1-8 @PUSH-7.1.1-9
  Scenario: A push is answered with a bare 2xx
    Given Alice is registered for push
    When a short text is pushed to Alice
    Then the push receiver accepts the MESSAGE
    And its 2xx to the MESSAGE is well-formed, with neither a body nor a Contact
