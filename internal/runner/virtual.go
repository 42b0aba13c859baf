package runner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/bubble"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// A stage is where a scenario plays: a lab, and the way to call into it.
type stage struct {
	lab *lab.Lab
	// do runs f where the lab lives, and returns its panic if it has one.
	do        func(f func(context.Context)) error
	leave     func() error
	isVirtual bool
}

// slotTime sets the virtual clocks of two scenarios apart by more than any of them lasts.
const slotTime = time.Hour

// twinSuffix ends the name of a scenario's second run.
const twinSuffix = ".http"

// playTwin runs a scenario that suits two bindings once more, over the second. For any other it returns nil.
func (p *plan) playTwin(ctx context.Context, sc *suite.Scenario, v variant.Variant) *Outcome {
	binding := p.maker.Twin(sc.Role, sc.Needs)
	if binding == "" {
		return nil
	}
	stage, err := p.virtualStage(sc, v, binding)
	e := p.begin(sc, stage, err)
	e.suffix = twinSuffix
	return e.play(ctx)
}

// virtualStage builds a SUT and its lab for one scenario, on a virtual network in a bubble of its own.
func (p *plan) virtualStage(sc *suite.Scenario, v variant.Variant, binding ...catalog.Capability) (*stage, error) {
	slot := 2*slices.Index(p.all, sc) + len(binding)
	site := lab.Site{
		Profile: p.profiles.For(builtin.Setup{Role: sc.Role, Needs: slices.Concat(sc.Needs, binding), Slot: slot, Settings: v.Settings}),
		Formats: p.Formats,
		IDs:     ids.New(fmt.Sprint(p.Seed, "/", sc.ID, binding)),
	}
	b := bubble.Start(time.Duration(slot) * slotTime)
	var closers []func()
	s := &stage{isVirtual: true, do: b.Do, leave: func() error {
		return errors.Join(b.Do(func(context.Context) {
			for _, closer := range slices.Backward(closers) {
				closer()
			}
		}), b.Close())
	}}
	build := func() error {
		virtual := network.NewVirtual()
		if p.Impair != nil {
			virtual.Impair(fmt.Sprint(p.Seed, "/", sc.ID, binding), p.Impair)
		}
		site.Network, closers = virtual, append(closers, virtual.Close)
		sut, err := p.maker.Start(site, v)
		if err != nil {
			return err
		}
		closers = append(closers, sut.Close)
		if s.lab, err = lab.Start(p.tapped(site), p.Protocols.Peers(), sut.Hook); err == nil {
			closers = append(closers, s.lab.Close)
		}
		return err
	}
	var err error
	if panicked := b.Do(func(context.Context) { err = build() }); panicked != nil || err != nil {
		return nil, ownError{errors.Join(panicked, err, s.leave())}
	}
	return s, nil
}
