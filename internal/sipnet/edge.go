package sipnet

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/network"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Packet is one message at the edge between an endpoint and its sockets.
type Packet struct {
	Inbound bool
	Remote  Addr
	Proof   network.Proof
	Data    []byte
	Delay   time.Duration
	Segment int // on a stream, the most bytes to write at a time; 0 for all
}

// An Edge replaces each packet by any number of others, in either direction.
type Edge func(Packet) []Packet

// pass moves a packet through the edge, to the sockets or to the transactions.
func (e *Endpoint) pass(packet Packet) error {
	if e.config.Edge == nil {
		return e.forward(packet)
	}
	for _, p := range e.config.Edge(packet) {
		if p.Delay > 0 {
			e.Go(func(ctx context.Context) {
				if Pause(ctx, p.Delay) {
					_ = e.forward(p) // its transaction learns of a loss by timing out
				}
			})
		} else if err := e.forward(p); err != nil {
			return err
		}
	}
	return nil
}

func (e *Endpoint) forward(p Packet) error {
	if !p.Inbound {
		return e.write(p)
	}
	if m, err := sip.Parse(p.Data); err == nil {
		e.dispatch(m, p)
	}
	return nil
}

func (e *Endpoint) received(event Event) {
	event.Kind, event.Inbound = trace.Message, true
	e.tap(event)
	_ = e.pass(Packet{Inbound: true, Remote: event.Remote, Proof: event.Proof, Data: event.Data}) // only writes fail
}

// Pause lets a protocol timer run. It reports false if ctx ended first.
func Pause(ctx context.Context, d time.Duration) bool {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return true
	case <-ctx.Done():
		return false
	}
}
