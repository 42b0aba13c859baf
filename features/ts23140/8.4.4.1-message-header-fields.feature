Feature: TS 23.140 8.4.4.1, message header fields

  @sut:relay @id:mm4-header-prefix @MMS-8.4.4.1-1
  Scenario: An element for which mail has no header gets one with the prefix
    Given Alice is online
    When Alice has sent an MM to Erin with "X-Mms-Message-Class: Informational" and "X-Mms-Expiry: 7200"
    Then each MMS header's name starts with X-Mms-
