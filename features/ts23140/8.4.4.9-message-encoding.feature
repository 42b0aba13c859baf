Feature: TS 23.140 8.4.4.9, message encoding on MM4

  @sut:relay @id:mm4-encoding @MMS-8.4.4.9-1
  Scenario: A subject that is not ASCII leaves the header ASCII
    Given Alice is online
    When Alice has sent an MM to Erin with "Subject: Grüße"
    Then the mail's header is lines of ASCII as STD 11 frames them

  @sut:relay @id:mm4-takes-style @MMS-8.4.4.9-2
  Scenario Outline: The relay reads headers however STD 11 lets them be written
    Given Alice and Bob are online
    And Erin has sent an MM to Alice
    When the foreign relay sends an MM in <style> headers from Erin to Bob with "Subject: Lunch at noon"
    Then the relay takes the MM for Bob

    Examples:
      | style      |
      | lower-case |
      | upper-case |
      | reversed   |
      | folded     |
      | tight      |
