Feature: 9 Application addressing

  @sut:push-receiver @id:push-receiver-tag @PUSH-9.1.1-2 @PUSH-9.1.1-4 @PUSH-9.1.1-6 @PUSH-9.1.1-9
  Scenario: The receiver writes the feature tag in its Contact
    When Alice's receiver is switched on
    Then its application tag is named +g.oma.pusheventapp
    And the tag's value is one quoted list
    And each identifier in the tag is visible ASCII without a comma or a quote
    And it names mms.ua in the full or the short form of OMNA

  @sut:push-sender @id:push-sender-tag @PUSH-9.1.1-1 @PUSH-9.1.1-3 @PUSH-9.1.1-5 @PUSH-9.1.1-8
  Scenario: The sender writes the feature tag in its Accept-Contact
    Given Alice is registered for push
    When the push sender pushes a short text to Alice for all applications
    Then its application tag is named +g.oma.pusheventapp
    And the tag's value is one quoted list
    And each identifier in the tag is visible ASCII without a comma or a quote
    And it names mms.ua in the full or the short form of OMNA

  @sut:push-receiver @id:push-tag-list @PUSH-9.1.1-7 @needs:page-mode
  Scenario Outline: The application is found <place> in a list
    Given Alice is registered for push
    When a short text is pushed to Alice, where APP is the last application in <headers>
    Then the push receiver accepts the MESSAGE
    And only that application of Alice's receives the push

    Examples:
      | place | headers                                                    |
      | first | Accept-Contact: *;+g.oma.pusheventapp="APP,x-mmspec.other" |
      | last  | Accept-Contact: *;+g.oma.pusheventapp="x-mmspec.other,APP" |

  @sut:push-receiver @id:push-tag-list-in-invite @PUSH-9.1.1-7 @needs:msrp
  Scenario: The application is found in the list of an INVITE
    Given Alice is registered for push
    When Alice has accepted a session for a list that ends with the last application
    And a file is sent
    Then the application that the INVITE names receives Alice's file

  @sut:push-receiver @id:push-routed-to-application @PUSH-9.2.2-1
  Scenario: Each push goes to the application that it names
    Given Alice is registered for push
    When a short text is pushed to Alice for application 2
    Then only that application of Alice's receives the push
    When a short text is pushed to Alice for application 1
    Then only that application of Alice's receives the push

  @sut:push-receiver @id:push-for-unknown-application @PUSH-9.2.2-1
  Scenario: A push for an application that is not there goes to no other
    Given Alice is registered for push
    When a short text is pushed to Alice for an application that the receiver lacks
    Then none of Alice's applications receives the push

  @sut:push-receiver @id:push-without-identifier @PUSH-9.2.2-2
  Scenario: A push that names no application is not malformed
    Given Alice is registered for push
    When a short text is pushed to Alice for no application
    Then the push receiver gives a final response other than 400

  @sut:hsp @id:push-routed-by-preference @RFC3841-7.2.4-1
  Scenario: A push goes to the terminal that has the application
    Given Alice has registered one terminal for "mms.ua" and another for "syncml.dm"
    When a short text is pushed to Alice that requires "mms.ua"
    Then only Alice's terminal 1 receives the push
    When a short text is pushed to Alice that requires "syncml.dm"
    Then only Alice's terminal 2 receives the push
