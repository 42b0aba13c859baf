package cli_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func TestDecodeReadsTheMM7Corpus(t *testing.T) {
	t.Parallel()
	for name, shows := range map[string]string{
		"vnesek-instantcom-mm7/deliver-req-post.txt": "| Los Angeles",
		"vnesek-instantcom-mm7/deliver-req1.txt":     "Subject: Weather Forecast",
		"vnesek-instantcom-mm7/deliver-req2.txt":     "image/gif",
		"vnesek-instantcom-mm7/deliver-req3.txt":     "Recipients/To/Number: 88888/TYPE=PLMN",
		"vnesek-instantcom-mm7/fault.xml":            "StatusCode: 4002",
		"vnesek-instantcom-mm7/fault_02.xml":         "StatusCode: 2002",
		"vnesek-instantcom-mm7/submit-rsp.xml":       "MessageID: 041502073667",

		"svinson1121-vectorcore-mmsc/mm7-submit-rsp.xml":           "MM7 SubmitRsp",
		"svinson1121-vectorcore-mmsc/mm7-delivery-report-req.http": "Authorization: Basic ***",
	} {
		expectText(t, testkit.Main(t, "decode", testkit.Shared(t, "corpus/"+name)).Stdout, shows)
	}
}

const cancelRequest = `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"
 xmlns="http://www.3gpp.org/ftp/Specs/archive/23_series/23.140/schema/REL-5-MM7-1-2">
<e:Header><TransactionID e:mustUnderstand="1">T1</TransactionID></e:Header>
<e:Body><CancelReq><MM7Version>5.3.0</MM7Version><SenderIdentification><Password>
hunter2</Password></SenderIdentification></CancelReq></e:Body></e:Envelope>`

func TestCheckHoldsAVASPToItsRowsAndMasksItsPassword(t *testing.T) {
	t.Parallel()
	run := check(t, reports.ExitFailed, testkit.File(t, "cancel.xml", cancelRequest))
	run.Expect(t, reports.Fail, "MM7-12.3.4-1")
	if evidence := testkit.Read(t, filepath.Join(run.Dir, run.Find("MM7-12.3.4-1").Finding.Evidence)); strings.Contains(evidence, "hunter2") {
		t.Errorf("the password is in\n%s", evidence)
	}
	withDTD := `<!DOCTYPE e:Envelope [<!ENTITY a "b">]>` + strings.Replace(cancelRequest, "5.3.0", "&a;", 1)
	check(t, reports.ExitFailed, testkit.File(t, "dtd.xml", withDTD)).Expect(t, reports.Fail, "MM7-12.8.1-4")
}

// No source says what the extended forms do on MM1, so no embedded scenario shows it.
func TestTheSimulatedRelayTakesTheExtendedFormsToTheRecipient(t *testing.T) {
	t.Parallel()
	const start = "Given Bob is online\nAnd the VASP has submitted an MM to Bob\nAnd Bob retrieves it at once\n"
	run := testkit.Main(t, "run", testkit.File(t, "own.feature", "@sut:relay @needs:mm7 @needs:mm7-extended\nFeature: F\n"+
		"@id:recall\nScenario: R\n"+start+"When the VASP sends an extendedCancelReq about it\nThen Bob receives no notification\n"+
		"@id:renew\nScenario: N\n"+start+"When the VASP sends an extendedReplaceReq about it\nAnd Bob receives a notification\n"+
		"And Bob retrieves it\nThen Bob receives a retrieve response\n"))
	run.Expect(t, reports.Fail)
	expectText(t, testkit.Read(t, filepath.Join(run.Dir, "evidence", "recall.http.txt")), "m-cancel-req", "X-Mms-Cancel-ID")
	_, renewed, _ := strings.Cut(testkit.Read(t, filepath.Join(run.Dir, "evidence", "renew.http.txt")), "X-Mms-Replace-ID")
	expectText(t, renewed, "Corrected")
}

func TestAProfileSaysWhatItsMM7Lacks(t *testing.T) {
	t.Parallel()
	good := testkit.Read(t, "../../examples/vasp.profile.yaml")
	for c := range slices.Chunk([]string{
		"  mm7: http://127.0.0.1:25120/mm7", "  uri: sip:a", "sut.mm7: missing",
		"25122", "25120", "peers.relay.mm7: this is the SUT's own address",
		`short-code: "8888"`, "service-code: gold", "mm7.short-code: missing",
		`"8888"`, `"88 88"`, "is not an address",
		"keyword: Forecast", "schema: REL-9", "is not a schema of MM7",
		"keyword: Forecast", "schema: rel-5-mm7-1-2", "mm7-extended is declared, which needs a schema of Release 6",
		"keyword: Forecast", "version: 7.0.0", "mm7.version",
		"\n  password: secret", "", "give both username and password",
		"mm7-extended", "mm7-digest", "mm7.digest is not set",
		"http://127.0.0.1:25122", "https://127.0.0.1:25122", "tls.certificate: missing",
	}, 3) {
		run := testkit.Main(t, "run", "--profile", testkit.File(t, "vasp.yaml", strings.Replace(good, c[0], c[1], 1)))
		if expectText(t, run.Stderr, c[2]); run.Code != reports.ExitUsage {
			t.Errorf("%q: exit %d", c[1], run.Code)
		}
	}
}
