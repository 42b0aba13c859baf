package steps

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

// An Action is the latest thing that a scenario has done to the SUT.
type Action struct {
	Since   int    // the last record before it; a Then looks at what follows
	Cause   string // the requirement whose failure would explain a wrong answer to it
	Problem error  // why it could not send its request
}

// A Call is one step being run. Each protocol wraps it in a type of its own.
type Call struct {
	*World
	*Action
	Ctx     context.Context
	Session *lab.Session
	Judge   *judge.Judge
	Profile *profile.Profile
}

func (w *World) call(ctx context.Context) Call {
	return Call{World: w, Action: &w.action, Ctx: ctx, Session: w.session, Judge: w.judge, Profile: w.session.Profile}
}

// Act marks the start of an action. The cause is the requirement that obliges the SUT to play along.
func (c Call) Act(cause string) {
	*c.Action = Action{Since: c.LastRecord(), Cause: cause}
	clear(c.actionStates)
}

// LastRecord returns the number of the latest record of the trace, or 0.
func (c Call) LastRecord() int { return len(c.Session.Trace.Records()) }

// Elapsed returns how long the scenario has run.
func (c Call) Elapsed() time.Duration { return time.Since(c.started) }

// Defer adds a task for the end of the scenario. It gets a call of its own, which an interrupt does not cancel.
func (c Call) Defer(task func(Call)) {
	c.Session.Defer(func(ctx context.Context) { task(c.call(ctx)) })
}

// Frame returns the call itself, from within however many types wrap it.
func (c Call) Frame() Call { return c }
