package steps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// grantDoubt returns how much longer a UA under test may be without the HSP's latest 200, which a datagram carried.
func (c call) grantDoubt() time.Duration {
	if c.profile.Role != catalog.UA {
		return 0
	}
	for _, r := range slices.Backward(c.session.Trace.Records()) {
		if siptrace.Of(&r) != nil && !r.IsStream() && siptrace.Of(&r).Answers(sip.REGISTER) && siptrace.Of(&r).IsSuccess() {
			return time.Until(r.At.Add(mm1sip.InFlight(c.profile)))
		}
	}
	return 0
}

// letGrantArrive waits until the UA would have repeated its REGISTER, had the 200 been lost.
func (c call) letGrantArrive() {
	for limit := time.Now().Add(2 * c.answerTime()); c.grantDoubt() > 0 && time.Now().Before(limit) && c.ctx.Err() == nil; {
		c.pass(c.grantDoubt())
	}
}

// insist asks a hook again while its refusal may only mean that the UA does not yet know that it is registered.
func (c call) insist(ask func() (hook.Response, result)) (hook.Response, result) {
	for limit := time.Now().Add(c.answerTime()); ; c.pass(c.answerTime() / 8) {
		response, r := ask()
		if !r.Holds() || response.OK || c.grantDoubt() <= 0 || time.Now().After(limit) || c.ctx.Err() != nil {
			return response, r
		}
	}
}

// patience is how long to wait for what would overturn a result. Blame needs the time in which a loss is made good.
func (c call) patience(r result) time.Duration {
	if r.Holds() {
		return c.quietTime()
	}
	return c.answerTime()
}

// unlessPushLost takes the blame for a missing push off the relay where the network may have lost it.
func (c call) unlessPushLost(r result) result {
	if r.Outcome != rules.Broken || !c.session.MayLosePushes() {
		return r
	}
	r.Outcome, r.Found = rules.Unknown, r.Found+", but a push on UDP may be lost and is not sent again; push by SMPP or sendsms for a verdict"
	return r
}
