package steps

import (
	"context"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/transport/link"
)

func (c call) answerTime() time.Duration { return c.profile.Timeouts.Answer() }
func (c call) quietTime() time.Duration  { return c.profile.Timeouts.Quiet() }

// within runs a peer's request under the time allowed for the given number of answers.
func (c call) within(answers int, request func(context.Context) error) {
	ctx, cancel := context.WithTimeout(c.ctx, time.Duration(answers)*c.answerTime())
	defer cancel()
	c.problem = request(ctx)
}

// manyRecords is where a wait stops looking after each record, which in a flood would take quadratic time.
const manyRecords = 1000

// until waits for a condition on what has been judged, and reports whether it came true in time.
func (c call) until(limit time.Duration, condition func() bool) bool {
	timer := time.NewTimer(limit)
	defer timer.Stop()
	for {
		grown := c.judge.CatchUp()
		if condition() {
			return true
		}
		select {
		case <-grown:
			if len(c.session.Trace.Records()) > manyRecords {
				link.Pause(c.ctx, 10*time.Millisecond)
			}
		case <-timer.C:
			c.judge.CatchUp()
			return condition()
		case <-c.ctx.Done():
			return false
		}
	}
}

// poll looks at something that the trace does not show, until it holds or the time for an answer is up.
func (c call) poll(holds func() bool) bool {
	const looks = 40
	for range looks {
		if holds() {
			return true
		}
		if c.pass(c.answerTime() / looks); c.ctx.Err() != nil {
			break
		}
	}
	return holds()
}

// pass lets time go by, for a timer of the SUT to run out.
func (c call) pass(d time.Duration) { c.until(d, func() bool { return false }) }

// letArrive gives the SUT time to take in what a peer has just done, where no answer would show that it has.
func (c call) letArrive() { c.pass(c.quietTime() / 4) }

// silence judges a wait that ended with nothing. It blames the SUT only if the SUT is there, and speaks SIP.
func (c call) silence() result {
	if c.session.GarbledSince(c.started) {
		garbage := map[catalog.Role]string{catalog.UA: "RFC3261-7-1", catalog.HSP: "RFC3261-7-2", catalog.Relay: "RFC3261-7-3",
			catalog.PushSender: "PUSH-6.1-1", catalog.PushReceiver: "PUSH-6.2-1"}
		return rules.Unclear("nothing that could be read").Because(garbage[c.profile.Role])
	}
	if r := c.alive(); !r.Holds() {
		return r
	}
	return rules.Breach("nothing within %s", c.answerTime())
}

func (c call) awaitRules(requirements []string) result {
	looked := c.until(c.answerTime(), func() bool {
		return slices.ContainsFunc(c.judge.Findings, func(f rules.Finding) bool {
			return f.Record > c.since && slices.Contains(requirements, f.Requirement)
		})
	})
	if !looked {
		return rules.Unclear("the %s sent nothing to check this on", c.profile.Role.Title()).Because(c.cause)
	}
	return result{}
}
