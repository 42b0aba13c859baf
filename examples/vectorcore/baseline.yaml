# What mmspec finds in VectorCore at the commit that docs/interop.md names, fault by fault. Each finding was read
# against the spec by a model. "make vectorcore" fails on any other failure or warning, and on one that has gone.
version: 1
faults:
  - what: It takes a request to hide the sender, and shows her all the same. It drops the request on MM4.
    fail: [MMS-7.1.9-3, MMS-7.1.9-4, MMS-8.4.1.4-13]
  - what: It reads 0x81 as Yes, so it reports to those who decline and not to those who ask. MM4 loses both requests.
    fail: [MMS-8.1.7-1, MMS-8.1.7-2, MMS-8.4.1.4-11, MMS-8.4.1.4-14]
    warn: [MMS-8.1.7-8]
  - what: It loses class, priority and the request for a read report.
    fail: [MMS-8.1.4.4-1, MMS-8.1.5.3-5, MMS-8.1.5.4-6, MMS-8.1.5.4-7, MMS-8.4.1.4-8, MMS-8.4.1.4-12]
  - what: A retrieval lacks the SMIL part and the text's character set, and has X-Mms-Response-Status.
    fail: [MMS-8.1.5.4-4, MMS-8.1.5.4-11]
    warn: [ENC-pdu-25]
  - what: It serves one To and no Cc, and still answers Ok.
    fail: [MMS-8.1.3-5, MMS-8.4.1.3-2, MMS-8.4.1.4-5]
  - what: Its MM4_forward.REQ has no Date, Sender or Message-ID, unquoted ids, an ISO 8601 expiry, an 8-bit subject and no domains.
    fail: [MMS-8.4.1.4-9, MMS-8.4.4.2-1, MMS-8.4.4.2-4, MMS-8.4.4.8-7, MMS-8.4.4.8-8, MMS-8.4.4.8-10, MMS-8.4.4.9-1]
    warn: [MMS-8.4.4.8-1]
  - what: It writes X-Mms-Originator-System in a form of its own, and sends no response to a mailbox there.
    fail: [MMS-8.4.1.1-2]
    warn: [MMS-8.4.4.2-6]
  - what: From MM4, base64 content and an RFC 2047 subject reach the UA undecoded. The subject alone would only warn, as a UA may decode it.
    fail: [MMS-8.1.5.4-11, MMS-8.1.5.4-8]
  - what: Its MM4 delivery report has X-Mms-Status for X-Mms-MM-Status-Code, no Date and its domain as From. It comes unasked.
    fail: [MMS-8.4.4.8-17]
    warn: [MMS-8.4.2-2, MMS-8.4.2-3, MMS-8.4.2-8]
  - what: It answers a read report with 404, and passes none on.
    warn: [MMS-8.1.8-1, MMS-8.4.3-1]
  - what: It writes a Value-length above 30 without its quote.
    fail: [ENC-value-8]
  - what: It answers a submission that has MMBox headers with HTTP 400, not with a submit response.
    fail: [MMS-8.1.3-1]
  - what: From MM4, it takes the envelope's sender for the MM's, and ignores Date, expiry and history.
    fail: [MMS-8.1.5.3-2, MMS-8.1.5.4-3, MMS-8.1.5.4-5]
    warn: [MMS-8.1.4.3-1, MMS-8.1.4.3-3, MMS-8.1.4.4-4, MMS-8.1.5.4-9, MMS-8.1.5.4-10]
  - what: Its delivery report names the sender in To, where the recipient belongs.
    fail: [MMS-8.1.7-4]
  - what: It keeps the quote 0x7F as part of a subject, and states no character set for one in UTF-8.
    fail: [MMS-8.4.1.4-15]
    warn: [ENC-text-12]
  - what: It sends binary parts on MM4 with no transfer encoding, so SMTP changes their line ends.
    fail: [MMS-8.4.1.4-19]
  - what: Its MM4_forward.RES has no Sender, Message-ID or Date, and says Ok for a number that it rejects.
    fail: [MMS-8.4.4.3-2, MMS-8.4.4.3-5, MMS-8.4.4.3-6]
    warn: [MMS-8.4.1.2-1]
  - what: It neither answers nor passes on the reports of another relay.
    warn: [MMS-8.4.2-5, MMS-8.4.2-7, MMS-8.4.3-5, MMS-8.4.3-7]
  - what: From MM7, it serves only the last To, even if that is for display only, and says Success whatever the addresses.
    fail: [MM7-12.1.1-2, MM7-12.1.2-2, MM7-12.4.4-2]
    warn: [MM7-12.1.2-3, MM7-12.1.2-4]
  - what: From MM7, it loses class, priority, expiry and the other wishes. A replacement also loses the subject.
    fail: [MM7-12.1.4-5, MM7-12.1.4-6, MM7-12.1.4-7, MM7-12.3.1-5, MM7-12.3.1-6, MMS-8.1.5.4-8]
    warn: [MM7-12.1.4-10, MM7-12.1.4-12]
  - what: It hands a VASP's multipart to the UA as one part, in the form of mail.
    warn: [MM7-12.1.4-8]
  - what: Its DeliveryReportReq has no Sender, Date or SOAPAction, and comes unasked. It sends no ReadReplyReq.
    fail: [MM7-12.4.4-3, MM7-12.4.4-4, MM7-12.8.4-1, MM7-12.5.1-1]
    warn: [MM7-12.4.1-2]
  - what: The children of its SubmitRsp are in no namespace.
    warn: [MM7-12.8.1-19]
  - what: Its SOAP faults have no status and come with HTTP 400. Its 401 has no challenge.
    fail: [MM7-12.6.1-1, MM7-12.8.6-7, MM7-12.8.3.1-5]
    warn: [MM7-12.8.6-9]
  - what: It accepts an MM7 request with no TransactionID, a DTD or an unknown version.
    fail: [MM7-12.8.6-11]
    warn: [MM7-12.8.1-23, MM7-12.8.6.1-3]
