Feature: MM7 12.2, delivery to a VASP

  @sut:relay @id:mm7-deliver @MM7-12.2.1-1
  Scenario: An MM for the VASP's short code reaches the VASP
    Given Alice is online
    When Alice submits an MM to the VASP
    Then the VASP receives a DeliverReq

  @sut:relay @id:mm7-deliver-meaning @MM7-12.2.4-1 @MM7-12.2.4-2 @MM7-12.2.4-3 @MM7-12.2.4-4 @MM7-12.2.4-5 @MM7-12.2.4-6
  Scenario: The DeliverReq says what the submission said
    Given Alice is online
    When Alice submits a presentation to the VASP with "Subject: Café & 한 <3" and "X-Mms-Priority: High"
    And the VASP receives a DeliverReq
    Then the DeliverReq names the sender of the MM
    And the VASP gets the subject that the sender gave
    And the VASP gets the priority that the sender gave
    And the VASP gets each part that the sender attached
    And any Recipients of the DeliverReq include one that the MM was sent to
    And any TimeStamp of the DeliverReq is when the MM was submitted

  @sut:relay @id:mm7-linked-reply @MM7-12.2.1-2
  Scenario: The VASP answers an MM under its LinkedID
    Given Alice is online
    And Alice submits an MM to the VASP
    And the VASP receives a DeliverReq
    When the VASP replies to Alice with the LinkedID
    Then the relay accepts the request

  @sut:vasp @id:vasp-takes-mm @MM7-12.2.1-3
  Scenario: The VASP accepts an MM
    When the relay delivers an MM from Alice to the VASP with "Subject: Café & 한 <3" and "Priority: High"
    Then the VASP accepts the request

  @sut:vasp @id:vasp-processes-mm @MM7-12.2.1-4
  Scenario: An accepted MM reaches the application
    When the relay delivers an MM from Alice to the VASP
    And the VASP accepts the request
    Then the VASP's application has the MM from Alice
