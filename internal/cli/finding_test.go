package cli_test

import (
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/cli"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func TestAFindingInTheResultsIsData(t *testing.T) {
	t.Parallel()
	const start = "REGISTER sip:elsewhere.example SIP/2.0"
	const register = start + "\r\nVia: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1\r\nMax-Forwards: 70\r\n" +
		"From: <sip:alice@mms.example>;tag=1\r\nTo: <sip:alice@mms.example>\r\nCall-ID: 1\r\nCSeq: 1 REGISTER\r\n" +
		"Contact: <sip:alice@192.0.2.1>\r\nContent-Length: 0\r\n\r\n"
	run := testkit.Main(t, "check", testkit.File(t, "register.sip", register), "--profile", "../../examples/ua.profile.yaml")
	for id, want := range map[string]reports.Finding{
		"MM1SIP-3.2.1.1.1-9": {Kind: "wrong-value", Field: "Request-URI", Place: "bytes", Span: [2]int{0, len(start)}, Due: "sip:mms.example"},
		"MM1SIP-3.2.1.1.1-7": {Kind: "missing-field", Field: "Expires", Place: "absent"},
	} {
		f := run.Find(id).Finding
		if f == nil || f.Kind != want.Kind || f.Field != want.Field || f.Place != want.Place || f.Span != want.Span || f.Due != want.Due {
			t.Errorf("%s has the finding %+v, not %+v", id, f, want)
		}
	}
}

func TestAPanicInACommandIsNotTakenForBadInput(t *testing.T) {
	t.Parallel()
	var errs strings.Builder
	code := cli.Guarded(&errs, func() int { panic("a bug") }) //nolint:forbidigo // it is what is tested
	if code != reports.ExitUnjudged || !strings.HasPrefix(errs.String(), "mmspec itself went wrong: panic: a bug") {
		t.Errorf("exit %d: %s", code, &errs)
	}
	if code := cli.Guarded(&errs, func() int { return reports.ExitFailed }); code != reports.ExitFailed {
		t.Errorf("the command's own code became %d", code)
	}
}
