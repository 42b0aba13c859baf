Feature: 9 The syntax of MSRP

  @sut:push-sender @id:msrp-sender-responses @RFC4975-9-1
  Scenario: The sender's responses are well-formed
    Given Alice has a terminal that sends an empty SEND of its own
    When the push sender is asked to push Alice a file
    And the content is delivered
    Then all else that it sends over MSRP is well-formed

  @sut:push-receiver @id:msrp-receiver-responses @RFC4975-9-2
  Scenario: The receiver's responses are well-formed
    Given Alice is registered for push
    And Alice has accepted a session
    When a file is sent
    Then its MSRP responses, and all else but success reports, are well-formed
