package runner

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/capture/wiretap"
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// An execution is one scenario being carried out, a step at a time.
type execution struct {
	*Outcome
	stage   *stage
	session *lab.Session
	world   *steps.World
	started time.Time

	next    int
	decided []string       // the requirements whose rule's step has been passed
	met     []rules.Result // of Then steps; they count only if the scenario reaches its end
	halt    *rules.Result  // why the scenario stopped early
}

// An Outcome is what one scenario brought to light.
type Outcome struct {
	Scenario *suite.Scenario

	twin   *Outcome // of the same scenario over HTTP, with the built-in SUT
	suffix string   // tells a twin's files from those of the first run

	// findings are those of its steps. One with no requirement belongs to a scenario that is tagged with none.
	findings []rules.Finding
	judge    *judge.Judge // nil if it never started
	isJudged bool         // the judge has only its findings left
	log      *trace.Log
	formats  *trace.Formats
	proper   int   // how many records came before the clean-up
	began    []int // for each step that was reached, how many records came before it
	names    []trace.Name
	users    []profile.User
	tap      *wiretap.Recording // nil unless the run keeps a capture
	seconds  float64
	reached  func(catalog.Role) bool // whether an outside SUT ever reached a peer; set when the run ends
	rendered *rendering              // stands in for the trace, if that has been let go of
}

// Each returns the outcome, and that of its twin if it has one.
func (o *Outcome) Each() []*Outcome {
	return slices.DeleteFunc([]*Outcome{o, o.twin}, func(o *Outcome) bool { return o == nil })
}

// Name is the scenario's id, which for a twin ends in ".http".
func (o *Outcome) Name() string { return o.Scenario.ID + o.suffix }

// Snapshot returns the scenario's wire messages as text that stays the same from run to run.
func (o *Outcome) Snapshot() string {
	if o.log == nil {
		return ""
	}
	return o.formats.Snapshot(o.log.Records()[:o.proper], o.names)
}

// all returns the findings of the steps, and then those of the rules.
func (o *Outcome) all() iter.Seq[rules.Finding] {
	lists := [2][]rules.Finding{o.findings}
	if o.judge != nil {
		lists[1] = o.judge.Findings
	}
	return func(yield func(rules.Finding) bool) {
		for _, list := range lists {
			for _, f := range list {
				if !yield(f) {
					return
				}
			}
		}
	}
}

func (o *Outcome) has(match func(rules.Finding) bool) bool {
	for f := range o.all() {
		if match(f) {
			return true
		}
	}
	return false
}

// begin takes users for the scenario. If it cannot, the execution is halted from the start.
func (k *Kit) begin(sc *suite.Scenario, s *stage, err error) *execution {
	e := &execution{Outcome: &Outcome{Scenario: sc, formats: k.Formats}, stage: s, started: time.Now()}
	if err == nil {
		panicked := s.do(func(ctx context.Context) { err = e.open(ctx, k.Book) })
		err = errors.Join(err, panicked)
		if panicked != nil {
			err = ownError{err}
		}
		e.started = time.Now()
	}
	switch lack := new(lab.LackError); {
	case errors.As(err, &lack):
		e.stop(rules.Skip("%v", err))
	case errors.As(err, new(ownError)):
		e.fail(rules.OwnFault(err))
	case err != nil:
		e.stop(rules.Unclear("%v", err))
	}
	return e
}

// An ownError is one that the SUT has no part in.
type ownError struct{ error }

func (e ownError) Unwrap() error { return e.error }

func (e *execution) open(ctx context.Context, book *judge.Book) (err error) {
	l := e.stage.lab
	e.session, err = l.Open(ctx, e.Scenario.Actors, e.Scenario.Exclusive)
	if err != nil && ctx.Err() == nil {
		return ownError{err} // opening only equips our own peers
	}
	if err != nil {
		return err
	}
	e.log = e.session.Trace
	e.names = e.session.Names()
	e.users = e.session.Users()
	e.judge = book.Judge(l.Profile, e.users, e.log)
	e.tap = tapOf(l.Network)
	e.world = steps.NewWorld(e.session, e.judge)
	return nil
}

// fail halts the scenario for a fault of mmspec.
func (e *execution) fail(fault rules.Result) {
	e.wentWrong(fault)
	e.stop(fault)
}

func (e *execution) stop(why rules.Result) { e.halt = &why }

func (e *execution) isOver() bool { return e.halt != nil || e.next == len(e.Scenario.Steps) }

// own returns the requirements that a Then step is booked to.
func (e *execution) own() []string {
	if len(e.Scenario.Requirements) == 0 {
		return []string{""}
	}
	return e.Scenario.Own()
}

// step runs the next step and books its result. After an interrupt the result means nothing.
func (e *execution) step(ctx context.Context) {
	step := e.Scenario.Steps[e.next]
	e.next, e.began = e.next+1, append(e.began, len(e.log.Records()))
	var r rules.Result
	if err := e.stage.do(func(ctx context.Context) { r = step.Run(ctx, e.world) }); err != nil {
		r = rules.OwnFault(err)
	}
	if isHarnessFault(r) {
		e.fail(r)
		return
	}
	if ctx.Err() != nil {
		e.stop(rules.Skip(interrupted))
		return
	}
	r.Record = recordOf(r, e.log.Records())
	if r.Want = step.Text; step.Judges && r.Outcome == rules.Broken && e.Scenario.Optional {
		r.Outcome, r.Found = rules.Unused, "the option is not used: "+r.Found
	}
	switch own := e.own(); {
	case len(step.Rules) > 0:
		e.decided = append(e.decided, step.Rules...)
		if !r.Holds() {
			e.book(r, step.Rules)
		}
	case r.Outcome == rules.NotSeen:
	case step.Judges && (r.Outcome == rules.Met || r.Outcome == rules.Disputed):
		e.met = append(e.met, r)
	case step.Judges && r.Outcome == rules.Broken && len(own) > 0:
		e.book(r, own)
		e.decided, e.met, r.Cause = append(e.decided, own...), nil, own[0]
		e.stop(blockedBy(r))
	case r.Outcome != rules.Met && r.Outcome != rules.Disputed:
		e.stop(blockedBy(r))
	}
}

// recordOf returns the record that shows a step's result. What a step has learnt from a hook is in the latest answer of one.
func recordOf(r rules.Result, records []trace.Record) int {
	if r.Kind != fault.Reported && (r.Field.Place != fault.BesideBytes || r.Record != 0) {
		return r.Record
	}
	for i := len(records) - 1; i >= 0; i-- {
		if records[i].Kind == trace.HookAnswered {
			return records[i].Seq
		}
	}
	return r.Record
}

const interrupted = "the run was interrupted"

// blockedBy turns a step that went wrong into the reason why the rest cannot be judged.
func blockedBy(r rules.Result) rules.Result {
	if r.Outcome == rules.Broken || r.Outcome == rules.Unknown {
		r.Outcome, r.Found = rules.Unknown, fmt.Sprintf("%q did not hold: %s", r.Want, r.Found)
	}
	return r
}

// finish cleans up, and books what is left of the scenario's requirements.
func (e *execution) finish() *Outcome {
	var err error
	if e.session != nil {
		e.proper = len(e.log.Records())
		err = e.stage.do(func(ctx context.Context) { e.session.Close(ctx) })
	}
	if e.stage != nil {
		err = errors.Join(err, e.stage.leave())
	}
	switch {
	case err != nil:
		e.wentWrong(rules.OwnFault(err))
	case e.log != nil && e.log.Overflowed():
		e.book(rules.Unclear("the SUT sent more than a trace holds (%d records or %d MiB)", trace.MaxRecords, trace.MaxBytes>>20), e.tagged())
	}
	e.catchUp()
	if e.judge != nil && e.stage.isVirtual { // nothing more can come
		e.keepOnlyFindings()
	}
	e.conclude()
	e.seconds = time.Since(e.started).Seconds()
	return e.Outcome
}

func (e *execution) conclude() {
	if e.halt != nil && isHarnessFault(*e.halt) {
		return // it is booked to every requirement already
	}
	if e.halt == nil {
		for _, r := range e.met {
			e.book(r, e.own())
		}
	}
	for _, id := range e.tagged() {
		// A requirement that a rule and a Then both decide is open until the scenario ends.
		settled := slices.Contains(e.decided, id) && (!slices.Contains(e.own(), id) || e.halt == nil || e.halt.Cause == id)
		switch {
		case e.halt != nil && !settled:
			e.book(*e.halt, []string{id})
		case !e.has(func(f rules.Finding) bool { return f.Requirement == id }):
			e.book(rules.Unclear("no Then step of the scenario checked anything"), []string{id})
		}
	}
}

// advance runs the steps that are left.
func (e *execution) advance(ctx context.Context) {
	for !e.isOver() {
		e.step(ctx)
	}
}

// play runs the scenario to its end.
func (e *execution) play(ctx context.Context) *Outcome {
	e.advance(ctx)
	return e.finish()
}
