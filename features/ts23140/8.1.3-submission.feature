Feature: TS 23.140 8.1.3, submission
  The text of this clause was not available. Its rows rest on OMA MMS Encapsulation, which realises it.

  @sut:relay @id:submit-response @MMS-8.1.3-1 @MMS-8.1.3-2
  Scenario: A submission is answered
    Given Alice and Bob are online
    When Alice submits an MM to Bob
    Then Alice receives a submit response
    And the response has the transaction id of the request

  @sut:relay @id:submit-accepted @MMS-8.1.3-3
  Scenario Outline: A valid submission is accepted
    Given Alice and Bob are online
    When Alice submits an MM to Bob with <headers>
    Then the relay accepts it

    Examples:
      | case           | headers                                                                                                 |
      | insert-address | "From: 0x0181"                                                                                          |
      | own address    | "From: {Alice}"                                                                                         |
      | dates          | "Date: {now}", "X-Mms-Expiry: {now+86400}" and "X-Mms-Delivery-Time: {now}"                             |
      | qualifiers     | "Subject: Lunch", "X-Mms-Message-Class: Personal", "X-Mms-Priority: Low" and "X-Mms-Expiry: 86400"      |
      | no requests    | "X-Mms-Delivery-Report: No", "X-Mms-Read-Report: No" and "X-Mms-Sender-Visibility: Show"                |

  # At a relay that defers, this MM would outlast the scenario. It meets a shorter delay in submit-held-back.
  @sut:relay @id:submit-accepted-with-delay @MMS-8.1.3-3 @needs:no-deferred-delivery
  Scenario: A submission that asks for delivery in 60 seconds is accepted
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-Delivery-Time: 0x0381013C"
    Then the relay accepts it

  # A relay may refuse what it does not offer, but must answer.
  @sut:relay @id:submit-with-options @MMS-8.1.3-1
  Scenario Outline: A submission that asks for an optional service is answered
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-MMS-Version: 1.3", <headers>
    Then Alice receives a submit response

    Examples:
      | case           | headers                                                                                                       |
      | mmbox          | "X-Mms-Store: Yes", "X-Mms-MM-State: Sent" and "X-Mms-MM-Flags: add holiday"                                  |
      | reply-charging | "X-Mms-Reply-Charging: Requested", "X-Mms-Reply-Charging-Deadline: 3600" and "X-Mms-Reply-Charging-Size: 1000" |
      | reply          | "X-Mms-Reply-Charging-ID: earlier-mm"                                                                         |
      | application    | "X-Mms-Applic-ID: com.example.go", "X-Mms-Reply-Applic-ID: com.example.go" and "X-Mms-Aux-Applic-Info: d4"    |
      | content        | "X-Mms-Content-Class: text", "X-Mms-DRM-Content: No" and "X-Mms-Adaptation-Allowed: No"                       |

  @sut:relay @id:submit-message-id @MMS-8.1.3-4
  Scenario: Two MMs get two Message IDs
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "Subject: One"
    When Alice has sent an MM to Bob with "Subject: Two"
    Then an accepted MM is given a Message ID of its own

  @sut:relay @id:submit-reaches-recipient @MMS-8.1.3-5
  Scenario Outline: Each recipient of an accepted MM is notified
    Given Alice, Bob and Carol are online
    When Alice submits an MM to Bob with "<field>: {Carol}"
    And the relay accepts it
    Then the relay passes the MM on to Bob and Carol

    Examples:
      | field |
      | To    |
      | Cc    |
      | Bcc   |

  @sut:relay @id:submit-local-beside-foreign @MMS-8.1.3-5 @needs:mm4
  Scenario: A subscriber in Cc is notified although To is at another operator
    Given Alice and Bob are online
    When Alice submits an MM to Erin with "Cc: {Bob}"
    And the relay accepts it
    Then the relay passes the MM on to Bob

  @sut:relay @id:submit-held-back @MMS-8.1.3-7 @slow
  Scenario: An MM waits for its earliest time of delivery
    Given Alice and Bob are online
    When Alice submits an MM to Bob with "X-Mms-Delivery-Time: 5"
    And the relay accepts it
    Then Bob is notified once that time has come
    And the MM does not leave before its earliest time of delivery

  @sut:ua @id:ua-submits @MMS-8.1.3-6
  Scenario: The UA submits an MM to the recipient whom its user chose
    Given Alice is online
    When Alice submits an MM to Erin
    Then the UA sends a submission with "To: {Erin}"

  @sut:ua @id:ua-submits-choices @MMS-8.1.3-8
  Scenario Outline: The submission says what the user chose
    Given Alice is online
    When Alice submits an MM to Erin with "Subject: 한", "X-Mms-Priority: High", "X-Mms-Delivery-Report: <reports>" and "X-Mms-Read-Report: <reports>"
    And the UA sends a submission
    Then the submission has the subject, priority and report requests that the user chose

    Examples:
      | reports |
      | Yes     |
      | No      |
