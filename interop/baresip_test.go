//go:build interop

package interop

import (
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/reports"
)

func TestBaresip(t *testing.T) {
	t.Parallel()
	need(t, "baresip", "baresip-core")
	run := testkit.Main(t, "run", "--profile", example(t, "baresip/ua.profile.yaml"))
	run.Expect(t, reports.Fail,
		// It ignores Service-Route.
		"MM1SIP-3.2.1.1.2-13", "MM1SIP-3.2.1.1.2-14",
		// It accepts a false rspauth.
		"MM1SIP-3.3-1",
		// It sends credentials only when challenged: not with a de-registration, a refresh or a MESSAGE.
		"MM1SIP-3.2.1.2.1-7", "MM1SIP-3.2.1.1.1-10", "MM1SIP-3.3.1-8", "MM1SIP-3.3.1-9",
		// It answers 415 to a status body.
		"MM1SIP-3.2.1.1.6-3", "MM1SIP-3.2.1.1.6-6", "MM1SIP-3.2.2.2-2", "MM1SIP-B.1.2-6", "MM1SIP-B.1.2-7",
		// And to both reports and a notification, for which it so sends no response.
		"MM1SIP-3.2.4.4-1", "MM1SIP-3.2.7.3-1", "MM1SIP-3.2.8.5-1", "MMS-8.1.4.1-1",
		// This profile is cleartext.
		"MM1SIP-3.3-4")
	run.Includes(t, reports.Pass,
		"MM1SIP-3.2.1-1", "MM1SIP-3.2-16", "MM1SIP-3.2-4", "MM1SIP-3.2-8", "MM1SIP-3.3.1-1", "MM1SIP-3.3.1-7",
		// Table 1
		"MM1SIP-3.2.1.1.1-2", "MM1SIP-3.2.1.1.1-3", "MM1SIP-3.2.1.1.1-4", "MM1SIP-3.2.1.1.1-5", "MM1SIP-3.2.1.1.1-7", "MM1SIP-3.2.1.1.1-9",
		// The granted time, 401 and 423
		"MM1SIP-3.2.1.1.2-12", "MM1SIP-3.2.1.1.2-15", "MM1SIP-3.2.1.1.2-16",
		// Table 5
		"MM1SIP-3.2.1.2.1-1", "MM1SIP-3.2.1.2.1-2", "MM1SIP-3.2.1.2.1-3", "MM1SIP-3.2.1.2.1-5", "MM1SIP-3.2.1.2.1-6")
}
