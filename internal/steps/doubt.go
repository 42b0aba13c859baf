package steps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
)

// alive is OK if the SUT still answers. A UA may have no contact to be asked at, so its hook is asked.
func (c call) alive() result {
	defer func() { c.probed = time.Now() }()
	if c.profile.Role == catalog.UA || c.profile.Role == catalog.PushReceiver {
		if err := c.session.ProbeHook(c.ctx); err != nil && c.ctx.Err() == nil {
			return rules.Unclear("%v", err)
		}
		return rules.OK()
	}
	if err := c.session.Probe(c.ctx); err != nil && c.ctx.Err() == nil {
		c.Lost = err
		return rules.Unclear("%v", err)
	}
	return rules.OK()
}

// doubted runs a step, and withdraws what it holds against a SUT that it could not see:
// one that has overrun the trace, or has died while the step waited.
func (c call) doubted(run func(call) result) result {
	start := time.Now()
	r := run(c)
	switch {
	case c.session.Trace.Overflowed():
		return rules.Unclear("the SUT sent more than a trace holds (%d records or %d MiB)", trace.MaxRecords, trace.MaxBytes>>20)
	case !slices.Contains([]rules.Outcome{rules.Broken, rules.Disputed, rules.Unused}, r.Outcome), time.Since(start) < c.quietTime(), c.probed.After(start):
		return r
	}
	return inTurn(c.alive, func() result { return r })
}
