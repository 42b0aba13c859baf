//go:build interop

package interop

import (
	"fmt"
	"net/http/httptest"
	"net/netip"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/interop/internal/sipgopeer"
	"github.com/mmspec/mmspec/reports"
)

func freeAddress(tb testing.TB) netip.AddrPort {
	tb.Helper()
	return netip.MustParseAddrPort(fmt.Sprint("127.0.0.1:", testkit.Port(tb)))
}

func runOnSipgoRegistrar(t *testing.T, registrar *sipgopeer.Registrar, args ...string) testkit.Run {
	t.Helper()
	address := freeAddress(t)
	registrar.Domain, registrar.Password, registrar.Relay = "mms.example", "secret", freeAddress(t)
	testkit.Must(t, registrar.Listen(t.Context(), address))
	profile := testkit.File(t, "sipgo.yaml", fmt.Sprintf(`
version: 1
role: hsp
domain: mms.example
sut: {sip: "udp://%s"}
peers: {relay: {sip: "udp://%s"}}
users: {pattern: "user{n}", password: secret}
parameters: {min-expires: %ds}`, address, registrar.Relay, sipgopeer.MinExpires))
	return testkit.Main(t, append([]string{"run", "--profile", profile}, args...)...)
}

func runOnSipgoUA(t *testing.T, ua *sipgopeer.UA, args ...string) testkit.Run {
	t.Helper()
	address := freeAddress(t)
	ua.Password, ua.HSP = "secret", freeAddress(t)
	testkit.Must(t, ua.Listen(t.Context(), address))
	hooks := httptest.NewServer(ua)
	defer hooks.Close()
	profile := testkit.File(t, "sipgo.yaml", fmt.Sprintf(`
version: 1
role: ua
domain: mms.example
sut: {sip: "udp://%s"}
peers: {hsp: {sip: "udp://%s"}}
users: {pattern: "user{n}", password: secret}
hooks: {http: "%s"}`, address, ua.HSP, hooks.URL))
	return testkit.Main(t, append([]string{"run", "--profile", profile}, args...)...)
}

func TestARegistrarOnSipgoFailsOnlyForCleartext(t *testing.T) {
	t.Parallel()
	run := runOnSipgoRegistrar(t, &sipgopeer.Registrar{})
	run.Expect(t, reports.Fail, cleartext)
	run.Expect(t, reports.Warn)
	run.Expect(t, reports.Inconclusive)
	if passed := run.Count(reports.Pass); passed < 46 {
		t.Errorf("only %d requirements pass\n%s", passed, run.Stdout)
	}
}

func TestAUAOnSipgoFailsOnlyWhatItLacks(t *testing.T) {
	t.Parallel()
	run := runOnSipgoUA(t, &sipgopeer.UA{})
	run.Expect(t, reports.Fail,
		// It does nothing about a notification.
		"MM1SIP-3.2.4.5-1", "MM1SIP-3.2.5.2-1", "MMS-8.1.4.1-1", "MMS-8.1.4.2-1",
		// It is on UDP.
		"MM1SIP-3.3-4")
	if passed := run.Count(reports.Pass); passed < 43 {
		t.Errorf("only %d requirements pass\n%s", passed, run.Stdout)
	}
}

func TestTheFaultsOfThePeersOnSipgoAreFound(t *testing.T) {
	t.Parallel()
	const tellsRelay, followsRoute = "MM1SIP-3.2.1.1.3-1", "MM1SIP-3.2.1.1.2-14"
	runOnSipgoRegistrar(t, &sipgopeer.Registrar{KeepsQuiet: true}, "--only", "MM1SIP-3.1.1", "--only", tellsRelay).Expect(t, reports.Fail, tellsRelay)
	runOnSipgoUA(t, &sipgopeer.UA{IgnoresServiceRoute: true}, "--only", followsRoute).Expect(t, reports.Fail, followsRoute)
}
