Feature: TS 23.140 7.1.13.5, the distribution indicator
  The text of this clause was not available. MM7-12.1.4-12 has the indicator in the retrieved MM.

  @sut:relay @id:distribution-notified @MMS-7.1.13.5-1
  Scenario: The notification does not lift the VASP's restriction
    Given Bob is online
    When the VASP has submitted an MM to Bob with "DistributionIndicator: false"
    Then any distribution indicator in the notification is the VASP's

  @sut:relay @id:distribution-forwarded @MMS-7.1.13.5-2
  Scenario: Forwarding does not lift it either
    Given Bob and Carol are online
    And the VASP has submitted an MM to Bob with "DistributionIndicator: false"
    When Bob forwards it to Carol
    And Carol retrieves the forwarded MM, unless the relay has refused it
    Then the forwarded MM still says that it is not to be passed on

  @sut:ua @id:distribution-tolerated @MMS-7.1.13.5-3
  Scenario: The UA takes an MM that is not to be passed on
    Given Alice is online
    When the relay notifies Alice of an MM from Erin with "X-Mms-Distribution-Indicator: No"
    And the UA fetches the MM
    Then Alice's inbox holds the MM
