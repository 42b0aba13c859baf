package runner

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/spool"
	"github.com/mmspec/mmspec/internal/transport/bubble"
	"github.com/mmspec/mmspec/reports"
)

// Progress hears of scenarios as they start and end, from several goroutines.
type Progress interface {
	Started(id string)
	Finished(reports.Scenario)
}

// A Run is one pass over a selection of scenarios. Open it, Drive it or Play each scenario, and Finish it.
type Run struct {
	Progress Progress // optional

	plan    *plan
	ctx     context.Context
	outside *outside     // nil for the built-in SUT
	spool   *spool.Spool // nil if the traces stay in memory
	started time.Time
	plays   map[*suite.Scenario]*sync.Once // of the selected scenarios
	turns   chan struct{}                  // holds one for each scenario that is running

	mu           sync.Mutex
	outcomes     map[*suite.Scenario]*Outcome
	strays       *Outcome
	metInPassing map[string]int // by requirement, of the outcomes that were put aside
	lost         error
	reported     map[string]bool // the verdicts that an Account has told of
}

// Open checks the options, and readies an outside SUT. An error is one of usage; a SUT that is not there is none.
// Ending ctx interrupts the run.
func (k *Kit) Open(ctx context.Context, options Options, terminal Terminal) (*Run, error) {
	p, err := k.plan(options)
	if err != nil {
		return nil, err
	}
	r := &Run{plan: p, ctx: ctx, started: time.Now(), outcomes: map[*suite.Scenario]*Outcome{}, reported: map[string]bool{}}
	r.metInPassing = map[string]int{}
	r.turns = make(chan struct{}, p.jobs())
	r.plays = map[*suite.Scenario]*sync.Once{}
	for _, sc := range p.selected() {
		r.plays[sc] = new(sync.Once)
	}
	if options.Profile != nil {
		if r.outside, err = k.openOutside(ctx, options, terminal); err != nil {
			return nil, err
		}
		if err := r.outside.reach(ctx); ctx.Err() == nil {
			r.lost = err
		}
	}
	if options.SpoolIn != "" {
		r.spool = spool.New(options.SpoolIn)
	}
	return r, nil
}

// Size returns how many scenarios are selected.
func (r *Run) Size() int { return len(r.plan.selected()) }

// Unreachable says why the SUT cannot be reached, or returns nil.
func (r *Run) Unreachable() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.lost
}

// Outcome returns what a scenario has brought to light, or nil if it has not run.
func (r *Run) Outcome(sc *suite.Scenario) *Outcome {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.outcomes[sc]
}

func (r *Run) begin(sc *suite.Scenario) *execution {
	var e *execution
	switch lost := r.Unreachable(); {
	case lost != nil || r.ctx.Err() != nil:
		e = r.plan.begin(sc, nil, errors.Join(lost, r.ctx.Err()))
	case r.outside != nil:
		e = r.plan.begin(sc, r.outside.stage(r.ctx), nil)
	default:
		s, err := r.plan.virtualStage(sc, variant.Variant{})
		e = r.plan.begin(sc, s, err)
	}
	if r.ctx.Err() != nil && (e.halt == nil || !isHarnessFault(*e.halt)) {
		e.stop(rules.Skip(interrupted))
	}
	if r.Progress != nil && e.halt == nil {
		r.Progress.Started(sc.ID)
	}
	return e
}

func (r *Run) end(e *execution) {
	if r.outside != nil && r.plan.Gate.Snapshots != nil && e.session != nil {
		e.session.Settle(r.ctx)
	}
	o := e.finish()
	if r.outside == nil && r.ctx.Err() == nil {
		o.twin = r.plan.playTwin(r.ctx, o.Scenario, variant.Variant{})
	}
	if r.outside == nil && r.spool != nil {
		o = r.putAside(o)
	}
	r.mu.Lock()
	r.outcomes[o.Scenario] = o
	if e.world != nil && e.world.Lost != nil && r.outside != nil && r.lost == nil {
		r.lost = e.world.Lost
	}
	cutShort := e.session == nil && (r.lost != nil || r.ctx.Err() != nil)
	r.mu.Unlock()
	if !cutShort {
		r.show(o.Scenario, o)
	}
}

func (r *Run) show(sc *suite.Scenario, o *Outcome) {
	if r.Progress != nil {
		r.Progress.Finished(r.plan.scenarioEntry(sc, o))
	}
}

// Finish stops what the run started, and gives the verdicts. An error says that the SUT could not be stopped.
func (r *Run) Finish() (*reports.Results, error) {
	for _, sc := range r.plan.selected() {
		switch {
		case !r.plan.runs(sc) || r.outcomes[sc] != nil:
		case r.lost != nil || r.ctx.Err() != nil:
			r.end(r.begin(sc))
		default: // the framework has stopped early, which deselects the rest
			delete(r.plan.Chosen, sc)
		}
	}
	var err error
	if r.outside != nil {
		err = r.outside.close(r.ctx)
		r.judgeTheRest()
	}
	if r.spool != nil {
		r.renderTheRest()
	}
	results := r.plan.results(r.outcomes, r.strays, r.inPassing())
	results.Started, results.Seconds = r.started.UTC().Truncate(time.Second), time.Since(r.started).Seconds()
	if results.Interrupted = r.ctx.Err() != nil; r.lost != nil {
		results.Unreachable = clip(r.lost.Error())
	}
	results.SetGrade()
	return results, err
}

// judgeTheRest judges what the SUT sent after a scenario's end, and outside any.
func (r *Run) judgeTheRest() {
	l := r.outside.lab
	r.strays = &Outcome{log: l.Strays, tap: tapOf(l.Network)}
	if err := bubble.Guard(func() { r.strays.judge = r.plan.Book.Judge(l.Profile, nil, l.Strays) }); err != nil {
		r.strays.wentWrong(rules.OwnFault(err))
	}
	r.strays.catchUp()
	for _, o := range r.outcomes {
		o.reached = l.HasReached
		o.catchUp()
	}
}

// unreached reports whether silence at a peer may be the network's doing, as nothing at all came through.
func (o *Outcome) unreached(peer catalog.Role) bool {
	return peer != "" && o.reached != nil && !o.reached(peer)
}
