package sipnet

import (
	"context"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// pass moves a packet through the edge, to the sockets or to the transactions.
func (e *Endpoint) pass(packet link.Packet) error {
	packet.Protocol = siptrace.Protocol
	for _, p := range e.config.Edge.Pass(packet) {
		if p.Delay > 0 {
			e.tasks.After(p.Delay, func(context.Context) { _ = e.forward(p) }) // its transaction learns of a loss by timing out
		} else if err := e.forward(p); err != nil {
			return err
		}
	}
	return nil
}

func (e *Endpoint) forward(p link.Packet) error {
	if !p.Inbound {
		return e.write(p)
	}
	if m, err := sip.Parse(p.Data); err == nil {
		e.dispatch(m, p)
	}
	return nil
}

func (e *Endpoint) received(event link.Event) {
	event.Kind, event.Inbound = trace.Message, true
	e.tap(event)
	_ = e.pass(link.Packet{Inbound: true, Remote: event.Remote, Proof: event.Proof, Data: event.Data}) // only writes fail
}

// Repeat sends bytes again as they are, as a network that duplicates a datagram would.
func (e *Endpoint) Repeat(data []byte, remote link.Addr) error {
	return e.write(link.Packet{Remote: remote, Data: data})
}
