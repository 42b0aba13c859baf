package doctor

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
)

func ownCertificate(p *profile.Profile, now time.Time) []Check {
	if p.TLS.Own == nil || p.TLS.Own.Leaf == nil {
		return nil
	}
	const what = "The peers' certificate is within its dates"
	if leaf := p.TLS.Own.Leaf; now.Before(leaf.NotBefore) || now.After(leaf.NotAfter) {
		found := fmt.Sprintf("it is valid from %s to %s", leaf.NotBefore.Format(time.DateOnly), leaf.NotAfter.Format(time.DateOnly))
		return []Check{{Problem, what, found, "Renew tls.certificate, or set this machine's clock."}}
	}
	return []Check{{State: OK, What: what}}
}

// fromTraffic checks what any exchange may show. Each thing is listed once, and as a problem if it ever was one.
func fromTraffic(p *profile.Profile, records []trace.Record) []Check {
	var checks []Check
	for _, r := range records {
		check := checkOf(p, r)
		check.Found = trace.Printable(trace.Mask(check.Found))
		switch at := slices.IndexFunc(checks, func(c Check) bool { return c.What == check.What }); {
		case check.What == "":
		case at < 0:
			checks = append(checks, check)
		case checks[at].State != Problem && check.State == Problem:
			checks[at] = check
		}
	}
	return checks
}

func checkOf(p *profile.Profile, r trace.Record) Check {
	certificate, peer := "The "+p.Role.Title()+"'s certificate verifies", r.To.Role
	if peer == p.Role {
		peer = r.From.Role
	}
	switch {
	case r.Kind == trace.HookAnswered:
		return checkHook(r)
	case r.Kind == trace.HandshakeFailed:
		return Check{Problem, "TLS with the simulated " + peer.Title() + " starts", r.Note,
			"Both ends must use TLS on that port. Have the product trust tls.certificate, and set tls.mutual if it asks for a client's."}
	case r.Certificate.Verified():
		return Check{State: OK, What: certificate}
	case r.Certificate.Presented:
		return Check{Problem, certificate, r.Certificate.Problem,
			"Give the authority that signed it as tls.ca. It must be for the host under sut, or for the domain."}
	}
	return Check{}
}

func checkHook(r trace.Record) Check {
	what := fmt.Sprintf("The hook takes %q", r.Hook().Action)
	switch {
	case r.Note != "":
		return Check{Problem, what, r.Note, "Start the adapter or mend hooks. It must answer with JSON, as docs/hooks.md shows."}
	case r.HookAnswer().Unsupported:
		return Check{State: Skipped, What: what, Found: "it is unsupported, so what needs it will be not-run"}
	case !r.HookAnswer().OK:
		return Check{Problem, what, cmp.Or(r.HookAnswer().Error, "it refuses"), "See the adapter's log. If it cannot do this, have it answer unsupported."}
	}
	return Check{State: OK, What: what}
}
