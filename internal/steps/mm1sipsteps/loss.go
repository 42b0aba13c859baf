package mm1sipsteps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// grantDoubt returns how much longer a UA under test may be without the HSP's latest 200, which a datagram carried.
func (c call) grantDoubt() time.Duration {
	if c.Profile.Role != catalog.UA {
		return 0
	}
	for _, r := range slices.Backward(c.Session.Trace.Records()) {
		if m := siptrace.Of(&r); m != nil && !r.IsStream() && m.Answers(sip.REGISTER) && m.IsSuccess() {
			return time.Until(r.At.Add(mm1sip.InFlight(c.Profile)))
		}
	}
	return 0
}

// letGrantArrive waits until the UA would have repeated its REGISTER, had the 200 been lost.
func (c call) letGrantArrive() {
	for limit := time.Now().Add(2 * c.AnswerTime()); c.grantDoubt() > 0 && time.Now().Before(limit) && c.Ctx.Err() == nil; {
		c.Pass(c.grantDoubt())
	}
}
