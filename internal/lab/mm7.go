package lab

import (
	"context"
	"fmt"
	"net/http"
	"net/url"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/vasp"
)

func across(role catalog.Role) catalog.Role {
	if role == catalog.VASP {
		return catalog.Relay
	}
	return catalog.VASP
}

// MM7Login returns credentials of the profile with their scheme.
func (s Site) MM7Login(login profile.Login) mm7net.Login {
	return mm7net.Login{Username: login.Username, Password: login.Password.Value, Digest: s.Profile.MM7.Digest}
}

// ListenMM7 opens the MM7 server of the relay or the VASP.
func (s Site) ListenMM7(role catalog.Role, config httpnet.Config, tasks *link.Tasks) (*mm7net.Server, error) {
	p := s.Profile
	config.Network, config.Security.Mutual = s.Network, false
	listener, err := httpnet.Listen(config, tasks, s.Resolve(p.MM7URL(role).Address()))
	if err != nil {
		return nil, err
	}
	server := &mm7net.Server{HTTP: listener, Edition: p.MM7.Edition(), Realm: p.Domain, IDs: s.IDs.For("mm7 server " + string(role))}
	if login := p.MM7.LoginOf(across(role)); login.Username != "" {
		server.Logins = append(server.Logins, s.MM7Login(login))
	}
	if role == catalog.Relay && p.MM7.Other.Username != "" {
		server.Logins = append(server.Logins, s.MM7Login(p.MM7.Other.Login))
	}
	return server, nil
}

// MM7Client returns the client with which the relay or the VASP calls the other. It reaches no other address.
func (s Site) MM7Client(role catalog.Role, config httpnet.Config) mm7net.Client {
	p, target := s.Profile, s.Profile.MM7URL(across(role))
	config.Network, config.Security.Names = s.Network, []string{target.Host, p.Domain}
	return mm7net.Client{
		URL: target.String(), Login: s.MM7Login(p.MM7.LoginOf(role)), IDs: s.IDs.For("mm7 client " + string(role)),
		HTTP: &httpnet.Client{
			Config: config, Local: s.From(p.MM7URL(role).Host),
			Resolve: func(*url.URL) (link.Addr, error) { return s.Resolve(target.Address()), nil },
		},
	}
}

// VASPIdentity returns how the profile's VASP names itself.
func (s Site) VASPIdentity() vasp.Identity {
	m := s.Profile.MM7
	return vasp.Identity{Edition: m.Edition(), VASPID: m.VASPID, VASID: m.VASID, Address: m.Address(), ServiceCode: m.ServiceCode}
}

// VASPAccounts returns the VASPs that the relay knows.
func (s Site) VASPAccounts() []relay.VASP {
	m := s.Profile.MM7
	accounts := []relay.VASP{{ID: m.VASPID, Username: m.Username, Address: m.Address()}}
	if m.Other.VASPID != "" {
		accounts = append(accounts, relay.VASP{ID: m.Other.VASPID, Username: m.Other.Username, Address: m.Other.VASPID + "@" + s.Profile.Domain})
	}
	return accounts
}

// startMM7 starts the peer at the other end of the SUT's MM7. It only answers: its requests are up to the scenario.
func (l *Lab) startMM7() error {
	peer := l.Profile.MM7Peer()
	if !l.Profile.Has(catalog.MM7) {
		return nil
	}
	server, err := l.ListenMM7(peer, httpnet.Config{Security: l.trusting(), Tap: l.tap(peer, nil)}, l.tasks)
	if err != nil {
		return fmt.Errorf("peers.%s.mm7: %w", peer, err)
	}
	if server.Lenient = true; peer == catalog.VASP {
		vasp.Start(vasp.Config{Identity: l.VASPIdentity(), Server: server})
		return nil
	}
	l.Relay = relay.Start(relay.Config{
		Tasks: l.tasks, IDs: l.IDs.For("relay peer"), Subscriber: l.subscriber, Features: relay.Features{Lenient: true},
		MM7: &relay.MM7{Server: server, VASPs: l.VASPAccounts()},
	})
	return nil
}

// CallMM7 returns the client with which a scenario sends the SUT requests.
func (s *Session) CallMM7() mm7net.Client {
	peer := s.Profile.MM7Peer()
	client := s.MM7Client(peer, httpnet.Config{Security: s.trusting(), Tap: s.tap(peer, s)})
	client.IDs = s.IDs
	return client
}

// ProbeMM7 takes any response for a sign of life.
func (l *Lab) ProbeMM7(ctx context.Context) error {
	p := l.Profile
	ctx, cancel := context.WithTimeout(ctx, p.Timeouts.Answer())
	defer cancel()
	client := l.MM7Client(p.MM7Peer(), httpnet.Config{Security: l.trusting()})
	if _, err := client.HTTP.Do(ctx, client.URL, &httpmsg.Message{Method: http.MethodGet}); err != nil {
		return fmt.Errorf("the %s at %s cannot be reached: %w", p.Role.Title(), client.URL, err)
	}
	return nil
}
