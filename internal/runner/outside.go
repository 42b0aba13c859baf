package runner

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/support/process"
	"github.com/mmspec/mmspec/internal/transport/bubble"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// A Terminal is where a person is prompted for hooks.
type Terminal struct {
	In  io.Reader
	Out io.Writer
}

// outside is a SUT on real sockets, with the one lab that all scenarios share.
type outside struct {
	lab     *lab.Lab
	started bool
	process *process.Process
}

func (k *Kit) openOutside(ctx context.Context, options Options, terminal Terminal) (*outside, error) {
	p := options.Profile
	if err := lab.ResolveNames(ctx, p); err != nil {
		return nil, err
	}
	var hooks hook.Caller
	switch {
	case len(p.Hooks.Command) > 0:
		hooks = hook.ByCommand(p.Hooks.Command, p.Dir())
	case p.Hooks.HTTP.IsSet():
		hooks = hook.ByHTTP(p.Hooks.HTTP.String())
	case p.Hooks.Prompt:
		hooks = hook.ByPrompt(terminal.In, terminal.Out)
	}
	// Identifiers never follow the seed here: a SUT would take a second run's requests for retransmissions.
	l, err := lab.Start(options.tapped(lab.Site{Profile: p, Network: network.Real{}, IDs: ids.New(rand.Text()), Formats: k.Formats}), k.Protocols.Peers(), hooks)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", p.Path, err)
	}
	return &outside{lab: l}, nil
}

// reach starts the SUT if the profile says how, and returns nil once it shows a sign of life.
func (o *outside) reach(ctx context.Context) (err error) {
	defer func() {
		if err == nil {
			o.lab.AwaitSUT(ctx)
		}
	}()
	p := o.lab.Profile
	if len(p.SUT.Start) == 0 {
		o.started = true
		return o.lab.Probe(ctx)
	}
	if o.process, err = p.SUT.Start.Start(p.Dir()); err != nil {
		return fmt.Errorf("sut.start failed: %w", err)
	}
	o.started = true
	for deadline := time.Now().Add(p.Timeouts.Hook()); ; {
		err = o.lab.Probe(ctx)
		// If the command has failed, whatever answers is not what it was to start.
		if failure := o.process.Failed(); failure != nil {
			return fmt.Errorf("sut.start failed: %w", failure)
		}
		// A refused connection comes back at once, so the next probe waits its turn.
		if err == nil || time.Now().After(deadline) || !link.Pause(ctx, 50*time.Millisecond) {
			return err
		}
	}
}

func (o *outside) stage(ctx context.Context) *stage {
	return &stage{
		lab:   o.lab,
		do:    func(f func(context.Context)) error { return bubble.Guard(func() { f(ctx) }) },
		leave: func() error { return nil },
	}
}

// close stops the peers before the SUT, so that its last words are not judged.
func (o *outside) close(ctx context.Context) (err error) {
	o.lab.Close()
	if p := o.lab.Profile; o.started && len(p.SUT.Stop) > 0 {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), p.Timeouts.Hook())
		defer cancel()
		if _, err = p.SUT.Stop.Run(ctx, p.Dir(), nil); err != nil {
			err = errors.New("sut.stop failed: " + err.Error())
		}
	}
	if o.process != nil {
		o.process.Stop()
	}
	return err
}
