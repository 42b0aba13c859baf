package steps

import (
	"cmp"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
)

// Alive is OK if the SUT still answers. One that may have no address to be asked at has its hook asked.
func (c Call) Alive() rules.Result {
	defer func() { c.probed = time.Now() }()
	byHook := slices.ContainsFunc(c.library.parts, func(p Part) bool { return slices.Contains(p.ProbedByHook, c.Profile.Role) })
	probe := c.Session.Probe
	if byHook {
		probe = c.Session.ProbeHook
	}
	err := probe(c.Ctx)
	if err == nil || c.Ctx.Err() != nil {
		return rules.OK()
	}
	if !byHook {
		c.Lost = err
	}
	return rules.Unclear("%v", err)
}

// Silence judges a wait that ended with nothing. It blames the SUT only if the SUT is there, and has sent no garbage.
func (c Call) Silence() rules.Result {
	if c.Session.GarbledSince(c.started) {
		var cause string
		for _, part := range c.library.parts {
			cause = cmp.Or(cause, part.Garbage[c.Profile.Role])
		}
		return rules.Unclear("nothing that could be read").Because(cause)
	}
	if r := c.Alive(); !r.Holds() {
		return r
	}
	return rules.NoMessage("").Breach("nothing within %s", c.AnswerTime())
}

func (c Call) silenceAt(peer catalog.Role) result {
	r := c.Silence()
	r.SilentAt = peer
	for _, part := range c.library.parts {
		if part.ExcuseSilence != nil {
			r = part.ExcuseSilence(c, r)
		}
	}
	return r
}

// doubted runs a step, and withdraws what it holds against a SUT that it could not see:
// one that has overrun the trace, or has died while the step waited.
func (c Call) doubted(run func() result) result {
	start := time.Now()
	r := run()
	if c.Session.Trace.Overflowed() {
		return rules.Unclear("the SUT sent more than a trace holds (%d records or %d MiB)", trace.MaxRecords, trace.MaxBytes>>20)
	}
	speaksOfSUT := slices.Contains([]rules.Outcome{rules.Broken, rules.Disputed, rules.Unused}, r.Outcome)
	if !speaksOfSUT || time.Since(start) < c.QuietTime() || c.probed.After(start) {
		return r
	}
	return InTurn(c.Alive, func() result { return r })
}
