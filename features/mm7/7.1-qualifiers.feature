Feature: MM7 and TS 23.140 7.1.15 and 7.1.18, DRM and application identifiers
  These came with Release 6. The rows rest on a provider's documents, which describe the elements.

  @sut:relay @id:mm7-drm-content @MM7-7.1.15-1
  Scenario: The recipient learns that the content is protected
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DRMContent: true"
    When Bob retrieves it
    Then the recipient gets the DRMContent that the VASP gave

  @sut:relay @id:mm7-applications-to-recipient @MM7-7.1.18-1 @MM7-7.1.18-3 @MM7-7.1.18-4 @MM7-7.1.18-5
  Scenario: An MM finds its application, and the report the one that asked for replies
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DeliveryReport: true", "ApplicID: com.example.chess", "ReplyApplicID: com.example.referee" and "AuxApplicInfo: game.42"
    When Bob retrieves it at once
    And the VASP receives a DeliveryReportReq
    Then the recipient gets the application identifiers that the VASP gave
    And the report's ApplicID is the MM's ReplyApplicID, or else its ApplicID
    And the report's ReplyApplicID is the MM's ApplicID, if the MM had two
    And the report repeats the MM's AuxApplicInfo

  @sut:relay @id:mm7-report-to-only-application @MM7-7.1.18-3
  Scenario: With no application for replies, the report names the MM's own
    Given Bob is online
    And the VASP has submitted an MM to Bob with "DeliveryReport: true" and "ApplicID: com.example.chess"
    When Bob retrieves it at once
    And the VASP receives a DeliveryReportReq
    Then the report's ApplicID is the MM's ReplyApplicID, or else its ApplicID

  @sut:relay @id:mm7-applications-to-vasp @MM7-7.1.18-2
  Scenario: A subscriber's application reaches the VASP's
    Given Alice is online
    When Alice submits an MM to the VASP with "X-Mms-Applic-ID: com.example.referee", "X-Mms-Reply-Applic-ID: com.example.chess" and "X-Mms-Aux-Applic-Info: game.42"
    And the VASP receives a DeliverReq
    Then the VASP gets the application identifiers that the sender gave
