package builtin

import (
	"context"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/vasp"
)

func (s *SUT) openMM7() (*mm7net.Server, mm7net.Client, error) {
	role, config := s.site.Profile.Role, httpnet.Config{Security: s.security, Edge: s.edge}
	server, err := s.site.ListenMM7(role, config, s.tasks)
	if err != nil {
		return nil, mm7net.Client{}, fmt.Errorf("sut.mm7: %w", err)
	}
	if s.settings.Open {
		server.Logins = nil
	}
	return server, s.site.MM7Client(role, config), nil
}

// relayMM7 returns nil for a relay that has no MM7.
func (s *SUT) relayMM7(has func(catalog.Capability) bool) (*relay.MM7, error) {
	p := s.site.Profile
	if !p.Has(catalog.MM7) {
		return nil, nil
	}
	server, client, err := s.openMM7()
	return &relay.MM7{
		Server: server, Client: client, VASPs: s.site.VASPAccounts(), ShortCode: profile.MMSAddress(p.MM7.ShortCode),
		Cancel: has(catalog.MM7Cancel), Replace: has(catalog.MM7Replace), Extended: has(catalog.MM7Extended),
	}, err
}

func (s *SUT) startVASP() error {
	server, client, err := s.openMM7()
	if err == nil {
		s.vasp = vasp.Start(vasp.Config{Identity: s.site.VASPIdentity(), Server: server, Client: client})
	}
	return err
}

func actAsVASP(ctx context.Context, provider *vasp.VASP, user profile.User, request hook.Request) hook.Response {
	headers, err := wishes(request)
	if err != nil {
		return hook.Done(err)
	}
	mm := interwork.MM{Headers: mms.New(mms.SendReq, "", mms.V12, headers...)}
	if request.Action != hook.Cancel {
		mm.Content = request.Content()
	}
	switch request.Action {
	case hook.Submit:
		provider.Submit(ctx, mm)
	case hook.Cancel:
		err = provider.Revise(ctx, map[bool]mm7.Type{false: mm7.CancelReq, true: mm7.ExtendedCancelReq}[request.Extended], user, mm)
	case hook.Replace:
		err = provider.Revise(ctx, map[bool]mm7.Type{false: mm7.ReplaceReq, true: mm7.ExtendedReplaceReq}[request.Extended], user, mm)
	case hook.Inbox:
		if content := provider.Latest(user); content != nil {
			return hook.Response{OK: true, Parts: hook.PartsOf(*content)}
		}
	case hook.Errors:
		return hook.Response{OK: true, Errors: provider.Errors(user)}
	default:
		return hook.Response{Unsupported: true}
	}
	return hook.Done(err)
}

// placeMM7 has both sides use Basic over HTTP, unless the set-up needs something else.
func (ps *Profiles) placeMM7(p *profile.Profile, setup Setup) {
	at := func(host byte) profile.URL {
		if p.Has(catalog.MM7HTTPS) {
			return profile.URL{Scheme: "https", HostPort: socket(setup.Slot, host, 8443).HostPort, Path: "/mm7"}
		}
		return profile.URL{Scheme: "http", HostPort: socket(setup.Slot, host, 8080).HostPort, Path: "/mm7"}
	}
	if p.Role == catalog.VASP {
		p.SUT.MM7, p.Peers.Relay.MM7 = at(17), at(14)
	} else {
		p.SUT.MM7, p.Peers.VASP.MM7 = at(14), at(17)
	}
	if p.Has(catalog.MM7HTTPS) {
		p.TLS.Own, p.TLS.Roots = ps.certificate, ps.roots
	}
	p.MM7 = profile.MM7{
		Schema: setup.Settings.MM7Schema, VASID: "weather", ShortCode: "8888", Keyword: "Forecast", Digest: p.Has(catalog.MM7Digest),
		Provider: profile.Provider{VASPID: "acme"}, Other: profile.Provider{VASPID: "rival"},
	}
	login := func(name string) profile.Login {
		return profile.Login{Username: name, Password: profile.Secret{Value: "secret"}}
	}
	if !slices.Contains(setup.Needs, "no-"+catalog.MM7Auth) {
		p.MM7.Login, p.MM7.Other.Login, p.MM7.Relay = login("acme"), login("rival"), login("mmsc")
		p.Capabilities = append(p.Capabilities, catalog.MM7Auth, catalog.MM7Login)
	}
}
