package protocols_test

import (
	"bytes"
	"context"
	"net/netip"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// This file is a whole protocol, as small as one can be. A peer sends "PING number" on UDP, and the relay must answer "PONG number".

const ping trace.Protocol = "ping"

const pingPort = 7

// pingProtocol books its rule to a row of the catalogue, as it has none of its own.
func pingProtocol(row string) plug.Protocol {
	pongs := rules.New(row, "it answers PONG", func(e *pingEvent) rules.Result {
		return rules.Wrong(fault.At("verb", 0, 4)).Due("PONG").Unless(bytes.HasPrefix(e.Data, []byte("PONG ")), "%q", e.Data)
	})
	phrases := steps.Table{steps.Phrase("{user} pings the relay", pings)}
	return plug.Protocol{
		Formats: []trace.Format{{Protocol: ping, Read: func(*trace.Record) trace.Reading { return pingReading{} }}},
		Judge: judge.Part{
			Rules: []judge.RuleSet{judge.RulesOf([]rules.Rule[*pingEvent]{pongs})},
			Track: func(j *judge.Judge) judge.Tracker { return &pingTracker{visit: judge.Visitor[*pingEvent](j)} },
		},
		Steps:   steps.Part{Groups: []steps.Group{steps.For(catalog.Relay, steps.Call.Frame, phrases)}},
		Peers:   startPinger,
		Builtin: builtin.Part{Start: answerPings},
		Editor:  variant.Part{Is: func(m variant.Message, kind string) bool { return m.Protocol == ping && kind == "ping" }},
		Codecs:  []dissect.Codec{{Protocol: ping, IsDatagram: isPing}},
		Offline: offline.Part{Guess: guessPing},
	}
}

func isPing(data []byte) bool { return len(data) > 5 && string(data[2:5]) == "NG " }

type pingReading struct{ trace.Plain }

func (pingReading) Clues(r *trace.Record, _ *profile.Profile) (c trace.Clues) {
	_, number, _ := strings.Cut(string(r.Data), " ")
	c.AddParties(number)
	return c
}

type pingEvent struct{ *trace.Record }

func (e *pingEvent) FromSUT() bool { return e.From.Role == catalog.Relay }
func (e *pingEvent) Name() string  { return string(e.Data) }

type pingTracker struct {
	events []*pingEvent
	visit  func(*pingEvent)
}

func (t *pingTracker) Observe(r *trace.Record) bool {
	if r.Protocol != ping {
		return false
	}
	e := &pingEvent{r}
	t.events = append(t.events, e)
	t.visit(e)
	return true
}

func pings(c steps.Call, actor *lab.Actor) rules.Result {
	c.Act("")
	if err := lab.PeersOf[*pinger](c.Session.Lab).send("PING " + actor.User.MSISDN); err != nil {
		return steps.Trouble(err)
	}
	_, r := steps.NewWatch(c, &judge.TrackerOf[*pingTracker](c.Judge).events).Expect(catalog.UA, (*pingEvent).FromSUT)
	return r
}

func pingAddress(s lab.Site) netip.AddrPort {
	return netip.AddrPortFrom(s.From(s.Profile.SUT.HTTP.Host), pingPort)
}

// A pinger is one socket that all scenarios share.
type pinger struct {
	lab.Idle
	socket network.Datagrams
}

func startPinger(l *lab.Lab) (lab.Peers, error) {
	socket, err := l.Network.ListenPacket(netip.MustParseAddrPort("10.0.0.9:7000"))
	if err != nil {
		return nil, err
	}
	p := &pinger{lab.Idle{Lab: l}, socket}
	l.Tasks.Own(socket)
	l.Tasks.Go(func(context.Context) {
		for data, _, err := socket.Receive(); err == nil; data, _, err = socket.Receive() {
			p.tap(data, true)
		}
	})
	return p, nil
}

func (p *pinger) send(text string) error {
	p.tap([]byte(text), false)
	return p.socket.Send([]byte(text), pingAddress(p.Site))
}

func (p *pinger) tap(data []byte, inbound bool) {
	relay := link.Addr{Transport: link.UDP, AddrPort: pingAddress(p.Site)}
	p.Tap(catalog.UA, nil)(link.Event{Protocol: ping, Inbound: inbound, Local: p.socket.Local(), Remote: relay, Data: data})
}

func answerPings(s *builtin.SUT) error {
	socket, err := s.Network.ListenPacket(pingAddress(s.Site))
	if err != nil {
		return err
	}
	s.Tasks.Own(socket)
	s.Tasks.Go(func(context.Context) {
		for data, from, err := socket.Receive(); err == nil; data, from, err = socket.Receive() {
			for _, answer := range s.Edge.Pass(link.Packet{Protocol: ping, Data: bytes.Replace(data, []byte("PING"), []byte("PONG"), 1)}) {
				_ = socket.Send(answer.Data, from) // the test sees that nothing came
			}
		}
	})
	return nil
}

func guessPing(s *offline.Seen, g *offline.Guess) {
	switch {
	case s.Protocol != ping:
	case s.From.Addr.Port() == pingPort:
		g.Pair = offline.Pair{From: catalog.Relay, To: catalog.UA}
	default:
		g.Pair = offline.Pair{From: catalog.UA, To: catalog.Relay}
	}
}
