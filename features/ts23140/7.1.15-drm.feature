Feature: TS 23.140 7.1.15, the mark of protected content
  The text of this clause was not available. Nothing is known of how protected content is treated, so only the mark is tried.

  @sut:relay @id:drm-mark-kept @MMS-7.1.15-1
  Scenario Outline: The mark reaches the recipient
    Given Alice and Bob are online
    And Alice has sent an MM to Bob with "X-Mms-MMS-Version: 1.3" and "X-Mms-DRM-Content: <protected>"
    When Bob retrieves it at once
    Then the retrieved MM is marked as protected just if the submitted one was

    Examples:
      | protected |
      | Yes       |
      | No        |

  @sut:relay @id:drm-mark-forwarded @MMS-7.1.15-1 @needs:forwarding
  Scenario: The mark stays on a forwarded MM
    Given Alice, Bob and Carol are online
    And Alice has sent an MM to Bob with "X-Mms-MMS-Version: 1.3" and "X-Mms-DRM-Content: Yes"
    When Bob forwards it to Carol
    And Carol retrieves the forwarded MM, unless the relay has refused it
    Then the retrieved MM is marked as protected just if the submitted one was

  @sut:ua @id:drm-mark-tolerated @MMS-7.1.15-2
  Scenario: The UA takes an MM that has the mark
    Given Alice is online
    And the relay writes each notification with "X-Mms-MMS-Version: 1.3" and "X-Mms-DRM-Content: Yes"
    And the relay writes each retrieve response with "X-Mms-MMS-Version: 1.3" and "X-Mms-DRM-Content: Yes"
    When the relay notifies Alice of an MM from Erin
    Then the UA fetches the MM
    And Alice's inbox holds the MM
