Feature: MMs pass between the simulated UAs and the simulated relay through an HSP

  Background:
    Given Alice, Bob and Carol are online

  @sut:hsp @id:flow-immediate
  Scenario Outline: Submission, retrieval and both reports
    When Alice has sent <content> to Bob with "X-Mms-Delivery-Report: Yes", "X-Mms-Read-Report: Yes" and "Subject: 한"
    Then Bob receives the MM
    And Bob receives a retrieve response with "Subject: 한" and "From: {Alice}"
    And Alice receives a delivery report with "X-Mms-Status: Retrieved"
    When Bob reads it
    Then Alice receives a read report with "From: {Bob}"

    Examples:
      | case       | content       |
      | inline     | a small MM    |
      | every byte | a binary MM   |
      | upload     | a megabyte MM |

  @sut:hsp @id:flow-deferred
  Scenario: Deferred retrieval and acknowledgement
    Given Alice has sent a presentation to Bob with "X-Mms-Delivery-Report: Yes"
    When Bob answers the notification with "X-Mms-Status: Deferred"
    And Bob retrieves it
    And Bob acknowledges it
    Then Alice receives a delivery report with "X-Mms-Status: Retrieved"

  @sut:hsp @id:flow-forwarded
  Scenario: Forwarding
    Given Alice has sent a presentation to Bob
    When Bob has forwarded it to Carol
    Then Carol receives the MM
