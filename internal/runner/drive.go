package runner

import (
	"cmp"
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/mmspec/mmspec/internal/runner/suite"
)

// outsideJobs is how many scenarios run at once against an outside SUT. They mostly wait.
const outsideJobs = 16

// jobs returns how many scenarios may run at once.
func (p *plan) jobs() int {
	switch {
	case p.Profile == nil:
		return cmp.Or(p.Jobs, runtime.GOMAXPROCS(0))
	case p.Profile.Hooks.Prompt:
		return 1 // a person does one thing at a time
	}
	return cmp.Or(p.Jobs, outsideJobs)
}

// Drive runs the selected scenarios.
func (r *Run) Drive() { r.DriveUntil(context.Background()) }

// DriveUntil starts no more scenarios once ctx has ended, but lets those that have begun come to their end.
func (r *Run) DriveUntil(ctx context.Context) {
	var jobs errgroup.Group
	jobs.SetLimit(cap(r.turns))
	for _, sc := range r.plan.selected() {
		jobs.Go(func() error {
			if ctx.Err() == nil {
				r.Play(sc)
			}
			return nil
		})
	}
	_ = jobs.Wait() // no job fails
}

// Play runs one scenario when its turn comes, if it is selected and applies. If another goroutine has begun it,
// Play waits for its end.
func (r *Run) Play(sc *suite.Scenario) {
	once := r.plays[sc]
	if once == nil {
		return
	}
	once.Do(func() {
		if !r.plan.runs(sc) {
			r.show(sc, nil)
			return
		}
		r.turns <- struct{}{}
		defer func() { <-r.turns }()
		e := r.begin(sc)
		e.advance(r.ctx)
		r.end(e)
	})
}
