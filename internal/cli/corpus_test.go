package cli_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

type corpusFindings struct{ fail, warn string }

// corpusExpects gives the findings in each file of the corpus that has any.
func corpusExpects() map[string]corpusFindings {
	const (
		noID       = "ENC-pdu-6 MMS-8.1.5.4-2" // version 1.3 demands Message-ID, and so does TS 23.140
		noIDIn10   = "MMS-8.1.5.4-2"
		notASCII   = "ENC-part-14" // text beyond US-ASCII in a part that states it
		undeclared = "ENC-text-12" // a Subject in UTF-8 with no character set
		unquoted   = " MMS-8.4.4.8-7 MMS-8.4.4.8-8"
		noMailbox  = "MMS-8.4.4.8-1" // From has no domain, or nothing else
		badHref    = "MM7-12.8.2-9"  // Content refers to no attachment
		order      = "MM7-12.9-5"
		noSpace    = "MM7-12.8.1-19" // elements in no namespace
	)
	expects := map[string]corpusFindings{
		"rc-mms-1-3-con-211.mms":    {noID, notASCII + " ENC-text-4"},
		"rc-mms-1-3-con-271.mms":    {noID, notASCII},
		"rc-mms-1-3-con-281.mms":    {noID, notASCII},
		"rc-mms-1-3-con-282.mms":    {noID, notASCII},
		"ni-mms-1-3-con-271.mms":    {"", "ENC-value-47"}, // a space before the URL
		"mms_m_retrieve_conf_2.mms": {"", noIDIn10},
		"mms_m_retrieve_conf_3.mms": {"", noIDIn10},
		"BTMMS.MMS":                 {"", noIDIn10},
		"SIMPLE.MMS":                {"", noIDIn10 + " ENC-part-16"}, // no type parameter
		"iPhone.mms":                {"", "ENC-part-11"},             // Content-IDs with no angle brackets

		"deliver-req-post.txt": {badHref, order},
		"deliver-req1.txt":     {"", order},
		"deliver-req2.txt":     {badHref, order},
		"fault_02.xml":         {"MM7-12.8.6-5", ""}, // env:faultcode
		"submit-rsp.xml":       {"", "MM7-12.8.1-7"}, // the schema REL-6-MM7-6-7

		// VectorCore.
		"m-retrieve-conf.mms":    {"", undeclared + " ENC-pdu-25"}, // Response-Status
		"m-notification-ind.wsp": {"", undeclared},
		"notification-1of2.smpp": {"", undeclared},
		// No Date, Message-ID or Sender; a system that is no mailbox; an ISO 8601 expiry; an 8-bit Subject.
		"mm4-forward-req.eml": {"MMS-8.4.1.4-9 MMS-8.4.4.2-1 MMS-8.4.4.2-4 MMS-8.4.4.2-6 MMS-8.4.4.8-10 MMS-8.4.4.9-1" + unquoted, noMailbox},
		// No Sender, Message-ID or Date.
		"mm4-forward-res.eml": {"MMS-8.4.4.3-2 MMS-8.4.4.3-5 MMS-8.4.4.3-6" + unquoted, noMailbox},
		// X-Mms-Status for X-Mms-MM-Status-Code; no Date.
		"mm4-delivery-report-req.eml": {"MMS-8.4.4.8-17" + unquoted, noMailbox + " MMS-8.4.2-2"},
		// No Sender, Date or SOAPAction.
		"mm7-delivery-report-req.http": {"MM7-12.4.4-3 MM7-12.4.4-4 MM7-12.8.4-1", noSpace},
		"mm7-submit-rsp.xml":           {"", noSpace},
	}
	for _, number := range strings.Fields("210 212 213 214 216 220 224 228") {
		expects["rc-mms-1-3-con-"+number+".mms"] = corpusFindings{fail: noID}
	}
	return expects
}

func TestCheckFindsWhatIsWrongInTheCorpus(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob(testkit.Shared(t, "corpus/*/*"))
	testkit.Must(t, err)
	kit, err := runner.Load()
	testkit.Must(t, err)
	reader := protocols.All().Reader(nil)
	exhibits, err := reader.Read(slices.DeleteFunc(paths, func(path string) bool { _, err := reader.Decoder.ReadFile(path); return err != nil }))
	testkit.Must(t, err)
	expects := corpusExpects()
	notMMS := []string{"push3.wsp", "push4.wsp", "push5.wsp"}
	for _, x := range exhibits {
		name := filepath.Base(x.Paths[0])
		t.Run(name, func(t *testing.T) {
			run := testkit.Run{Results: kit.Check([]offline.Exhibit{x}, nil).Results}
			run.Expect(t, reports.Fail, strings.Fields(expects[name].fail)...)
			run.Expect(t, reports.Warn, strings.Fields(expects[name].warn)...)
			run.Expect(t, reports.Inconclusive)
			if (run.Count(reports.Pass) == 0) != slices.Contains(notMMS, name) {
				t.Errorf("%d rows pass in %s", run.Count(reports.Pass), x.Name)
			}
		})
		delete(expects, name)
	}
	if len(expects) > 0 {
		t.Errorf("these files were not checked: %v", expects)
	}
}
