package steps

import (
	"context"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/transport/link"
)

// AnswerTime is how long the SUT may take over an answer.
func (c Call) AnswerTime() time.Duration { return c.Profile.Timeouts.Answer() }

// QuietTime is how long to wait for something that must not come.
func (c Call) QuietTime() time.Duration { return c.Profile.Timeouts.Quiet() }

// Within runs a peer's request under the time allowed for the given number of answers. Its error becomes the Problem.
func (c Call) Within(answers int, request func(context.Context) error) {
	ctx, cancel := context.WithTimeout(c.Ctx, time.Duration(answers)*c.AnswerTime())
	defer cancel()
	c.Problem = request(ctx)
}

// manyRecords is where a wait stops looking after each record, which in a flood would take quadratic time.
const manyRecords = 1000

// Until waits for a condition on what has been judged, and reports whether it came true in time.
func (c Call) Until(limit time.Duration, condition func() bool) bool {
	timer := time.NewTimer(limit)
	defer timer.Stop()
	for {
		grown := c.Judge.CatchUp()
		if condition() {
			return true
		}
		select {
		case <-grown:
			if c.LastRecord() > manyRecords {
				link.Pause(c.Ctx, 10*time.Millisecond)
			}
		case <-timer.C:
			c.Judge.CatchUp()
			return condition()
		case <-c.Ctx.Done():
			return false
		}
	}
}

// Poll looks at something that the trace does not show, until it holds or the time for an answer is up.
func (c Call) Poll(holds func() bool) bool {
	const looks = 40
	for range looks {
		if holds() {
			return true
		}
		c.Pass(c.AnswerTime() / looks)
		if c.Ctx.Err() != nil {
			break
		}
	}
	return holds()
}

// Pass lets time go by, for a timer of the SUT to run out.
func (c Call) Pass(d time.Duration) { c.Until(d, func() bool { return false }) }

// LetArrive gives the SUT time to take in what a peer has just done, where no answer would show that it has.
func (c Call) LetArrive() { c.Pass(c.QuietTime() / 4) }

// Patience is how long to wait for what would overturn a result. Blame needs the time in which a loss is made good.
func (c Call) Patience(r rules.Result) time.Duration {
	if r.Holds() {
		return c.QuietTime()
	}
	return c.AnswerTime()
}

func (c Call) awaitRules(requirements []string) result {
	looked := c.Until(c.AnswerTime(), func() bool {
		return slices.ContainsFunc(c.Judge.Findings, func(f rules.Finding) bool {
			return f.Record > c.Since && slices.Contains(requirements, f.Requirement)
		})
	})
	if !looked {
		return rules.Unclear("the %s sent nothing to check this on", c.Profile.Role.Title()).Because(c.Cause)
	}
	return result{}
}
