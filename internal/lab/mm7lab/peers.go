// Package mm7lab puts a VASP or a relay at the other end of the SUT's MM7.
package mm7lab

import (
	"context"
	"fmt"
	"net/http"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/vasp"
)

// Peers are those of MM7.
type Peers struct {
	lab.Idle
}

// Start starts the peer. It only answers: its requests are up to the scenario.
func Start(at *lab.Lab) (lab.Peers, error) {
	l := &Peers{Idle: lab.Idle{Lab: at}}
	return l, l.start()
}

func (l *Peers) start() error {
	peer := l.Profile.MM7Peer()
	if !l.Profile.Has(catalog.MM7) {
		return nil
	}
	server, err := Listen(l.Site, peer, httpnet.Config{Security: l.Trusting(), Tap: l.Tap(peer, nil)}, l.Tasks)
	if err != nil {
		return fmt.Errorf("peers.%s.mm7: %w", peer, err)
	}
	if server.Lenient = true; peer == catalog.VASP {
		vasp.Start(vasp.Config{Identity: VASPIdentity(l.Site), Server: server})
		return nil
	}
	mm1lab.Of(l.Lab).Relay = relay.Start(relay.Config{
		Tasks: l.Tasks, IDs: l.IDs.For("relay peer"), Subscriber: l.Subscriber, Features: relay.Features{Lenient: true},
		MM7: &relay.MM7{Server: server, VASPs: VASPAccounts(l.Site)},
	})
	return nil
}

// Caller returns the client with which a scenario sends the SUT requests.
func Caller(s *lab.Session) mm7net.Client {
	peer := s.Profile.MM7Peer()
	client := Client(s.Site, peer, httpnet.Config{Security: s.Trusting(), Tap: s.Tap(peer, s)})
	client.IDs = s.IDs
	return client
}

// Probe takes any response for a sign of life.
func Probe(ctx context.Context, l *lab.Lab) error {
	p := l.Profile
	ctx, cancel := context.WithTimeout(ctx, p.Timeouts.Answer())
	defer cancel()
	client := Client(l.Site, p.MM7Peer(), httpnet.Config{Security: l.Trusting()})
	if _, err := client.HTTP.Do(ctx, client.URL, &httpmsg.Message{Method: http.MethodGet}); err != nil {
		return fmt.Errorf("the %s at %s cannot be reached: %w", p.Role.Title(), client.URL, err)
	}
	return nil
}

// Probe asks a VASP, which has no other interface.
func (l *Peers) Probe(ctx context.Context) (asked bool, err error) {
	if l.Profile.Role != catalog.VASP {
		return false, nil
	}
	return true, Probe(ctx, l.Lab)
}

// Address tells a VASP's hook where the relay is, and who the VASP is.
func (l *Peers) Address(request *hook.Request) {
	if p := l.Profile; p.Role == catalog.VASP {
		request.Relay, request.VASP = p.Peers.Relay.MM7.String(), p.MM7.Address()
	}
}

// Names has the peer's host, unless that is the SUT's.
func (l *Peers) Names() []trace.Name {
	p := l.Profile
	if peer := p.MM7Peer(); p.MM7URL(peer).Host != p.SUT.MM7.Host {
		return []trace.Name{{Value: p.MM7URL(peer).Host, Word: string(peer)}}
	}
	return nil
}
