package runner

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/bubble"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// A rudeCase is a scenario on one binding of MM1.
type rudeCase struct {
	*suite.Scenario
	plan     *plan
	binding  []catalog.Capability
	settings variant.Settings
}

func (c rudeCase) String() string { return fmt.Sprint(c.ID, c.binding) }

// last returns the index of the last step with the keyword, or 0.
func (c rudeCase) last(keyword string) (last int) {
	for i, step := range c.Steps {
		if step.Keyword == keyword {
			last = i
		}
	}
	return last
}

// unlike keeps the first of the cases that have the same role, binding and words in the last step with the keyword.
func unlike(cases []rudeCase, keyword string) []rudeCase {
	seen, values := map[string]bool{}, regexp.MustCompile(`"[^"]*"|\d+| with .*|Alice|Bob|Carol|Erin`)
	return slices.DeleteFunc(cases, func(c rudeCase) bool {
		key := fmt.Sprint(c.Role, c.binding, values.ReplaceAllString(c.Steps[c.last(keyword)].Text, ""))
		defer func() { seen[key] = true }()
		return seen[key]
	})
}

func rudeCases(t *testing.T) (cases []rudeCase) {
	t.Helper()
	if t.Parallel(); testing.Short() {
		t.Skip("it runs much of the suite once more")
	}
	kit, err := Load()
	must(t, err)
	p, err := kit.plan(Options{Seed: 1})
	must(t, err)
	for _, sc := range p.all {
		cases = append(cases, rudeCase{Scenario: sc, plan: p})
		if (sc.Role == catalog.UA || sc.Role == catalog.Relay) && !slices.Contains(sc.Needs, catalog.MM1SIP) && !slices.Contains(sc.Needs, catalog.MM1HTTP) {
			cases = append(cases, rudeCase{Scenario: sc, plan: p, binding: []catalog.Capability{catalog.MM1HTTP}})
		}
	}
	return cases
}

// A rudeRun is the built-in SUT and its lab, each with a view of the network of its own.
type rudeRun struct {
	*execution
	sut, peers *rudeNetwork
	waited     time.Duration // in virtual time, by the Then steps after the turn
}

// play runs the scenario, and calls turn before the step with the given index. It fails the test if the scenario
// does not end, or leaves a goroutine behind.
func (c rudeCase) play(t *testing.T, at int, turn func(rudeRun)) rudeRun {
	t.Helper()
	var r rudeRun
	var closers []func()
	b := bubble.Start(0)
	s := &stage{do: b.Do, leave: func() error {
		must(t, errors.Join(b.Do(func(context.Context) {
			for _, closer := range slices.Backward(closers) {
				closer()
			}
		}), b.Close()))
		return nil
	}}
	start := func() error {
		virtual := network.NewVirtual()
		r.sut, r.peers = &rudeNetwork{Network: virtual, tasks: link.NewTasks()}, &rudeNetwork{Network: virtual}
		setup := builtin.Setup{Role: c.Role, Needs: slices.Concat(c.Needs, c.binding), Settings: c.settings}
		site := lab.Site{Profile: c.plan.profiles.For(setup), IDs: ids.New(c.ID), Network: r.sut, Formats: c.plan.Formats}
		sut, err := c.plan.maker.Start(site, variant.Variant{Settings: c.settings})
		if err != nil {
			return err
		}
		site.Network = r.peers
		s.lab, err = lab.Start(site, c.plan.Protocols.Peers(), func(ctx context.Context, request hook.Request) (hook.Response, error) {
			if r.sut.isDead() {
				return hook.Response{}, errors.New("connection refused")
			}
			return sut.Hook(ctx, request)
		})
		closers = append(closers, virtual.Close, r.sut.tasks.Close, sut.Close, s.lab.Close)
		return err
	}
	var err error
	must(t, b.Do(func(context.Context) { err = start() }))
	must(t, err)
	now := func() (now time.Time) {
		must(t, b.Do(func(context.Context) { now = time.Now() }))
		return now
	}
	for r.execution = c.plan.begin(c.Scenario, s, nil); !r.isOver(); {
		if r.next == at {
			must(t, b.Do(func(context.Context) { turn(r) }))
		}
		counts, before := r.next >= at && c.Steps[r.next].Judges, now()
		if r.step(t.Context()); counts {
			r.waited += now().Sub(before)
		}
	}
	for f := range r.finish().all() {
		if strings.Contains(f.Found, "mmspec itself went wrong") {
			t.Errorf("%s: %s", c, f.Found)
		}
	}
	return r
}
