package cli_test

import (
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

const (
	savedHead = "Date: Fri, 1 Apr 2005 18:02:03 -0800\nFrom: +15550100@mms.example\nTo: grace@internet.example\nMessage-ID: <2@mms.example>\n"

	savedLetter = "Received: from a.mms.example by mms.example with MMS; 1 Apr 2005 18:02:04 -0800\n" + savedHead + "X-Mms-Message-Class: Personal\n\nHello\n"

	savedDSN = savedHead + "Content-Type: multipart/report; report-type=delivery-status; boundary=b\n\n--b\n\nIt has expired.\n--b\n" +
		"Content-Type: message/delivery-status\n\nReporting-MTA: dns; mms.example\nDSN-Gateway: dns; mms.example\n\n" +
		"Final-Recipient: rfc822; +15550100@mms.example\nAction: failed\nStatus: 5.4.7\n\n--b\n" +
		"Content-Type: text/rfc822-headers\n\nMessage-ID: <1@internet.example>\n\n--b--\n"

	savedMDN = savedHead + "Content-Type: multipart/report; report-type=disposition-notification; boundary=b\n\n--b\n\nIt was read.\n--b\n" +
		"Content-Type: message/disposition-notification\n\nFinal-Recipient: rfc822; +15550100@mms.example\n" +
		"Original-Message-ID: <1@internet.example>\nDisposition: manual-action/MDN-sent-manually; displayed\n\n--b--\n"
)

func TestDecodeSaysWhatAReportInMailReports(t *testing.T) {
	t.Parallel()
	for saved, shows := range map[string]string{
		savedDSN:    "reports on <1@internet.example> for +15550100@mms.example: failed 5.4.7",
		savedMDN:    "reports on <1@internet.example> for +15550100@mms.example: displayed",
		savedLetter: "MM3 mail",
	} {
		expectText(t, testkit.Main(t, "decode", testkit.File(t, "saved.eml", saved)).Stdout, shows)
	}
}

func TestCheckHoldsAMailOnMM3ToItsOwnRowsAlone(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ saved, old, with, fails, passes string }{
		"mail":             {saved: savedLetter, passes: "MM3-2.1.3.2-32"},
		"DSN":              {saved: savedDSN, passes: "MM3-2.1.4-4"},
		"MDN":              {saved: savedMDN, passes: "MM3-2.1.4-7"},
		"bare number":      {savedLetter, "To: grace@internet.example", "To: +15550101", "MM3-2.1.3.2-13", "MM3-2.1.1-2"},
		"UTF-16":           {savedLetter, "\n\n", "\nContent-Type: text/plain; charset=UTF-16BE\n\n", "MM3-2.1.3.2-34", "MM3-2.1.1-2"},
		"no status":        {savedDSN, "Status: 5.4.7\n", "", "MM3-2.1.4-3", "MM3-2.1.1-2"},
		"contradiction":    {savedDSN, "Action: failed", "Action: delivered", "MM3-2.1.4.1-3", "MM3-2.1.4-3"},
		"MDN asks for one": {savedMDN, "From:", "Disposition-Notification-To: a@mms.example\nFrom:", "MM3-2.1.4-7", "MM3-2.1.1-2"},
	} {
		t.Run(name, func(t *testing.T) {
			run := testkit.Main(t, "check", testkit.File(t, "saved.eml", strings.Replace(c.saved, c.old, c.with, 1)))
			run.Expect(t, reports.Fail, c.fails)
			run.Includes(t, reports.Pass, c.passes)
			for _, q := range run.Requirements {
				if q.Checks > 0 && !catalog.HasPrefix(q.ID, "MM3") {
					t.Errorf("%s has judged it", q.ID)
				}
			}
		})
	}
}

func TestCheckLeavesAMailOnMM4ToTheRowsOfMM4(t *testing.T) {
	t.Parallel()
	run := testkit.Main(t, "check", testkit.File(t, "saved.eml", "X-Mms-Message-Type: MM4_forward.REQ\n"+savedLetter))
	run.Includes(t, reports.Fail, "MMS-8.4.1.4-4")
	for _, q := range run.Requirements {
		if q.Checks > 0 && catalog.HasPrefix(q.ID, "MM3") {
			t.Errorf("%s has judged it", q.ID)
		}
	}
}
