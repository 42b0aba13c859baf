package mm7plug

import (
	"context"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/mm7lab"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/vasp"
)

func builtinPart() builtin.Part { return builtin.Part{Place: place, Start: start} }

func start(s *builtin.SUT) error {
	p := s.Profile
	if p.Role != catalog.VASP && (p.Role != catalog.Relay || !p.Has(catalog.MM7)) {
		return nil
	}
	config := httpnet.Config{Security: s.Security, Edge: s.Edge}
	server, err := mm7lab.Listen(s.Site, p.Role, config, s.Tasks)
	if err != nil {
		return fmt.Errorf("sut.mm7: %w", err)
	}
	if s.Settings.Open {
		server.Logins = nil
	}
	client := mm7lab.Client(s.Site, p.Role, config)
	if p.Role == catalog.Relay {
		mm1plug.RelayOf(s).Config.MM7 = &relay.MM7{
			Server: server, Client: client, VASPs: mm7lab.VASPAccounts(s.Site), ShortCode: profile.MMSAddress(p.MM7.ShortCode),
			Cancel: s.Does(catalog.MM7Cancel), Replace: s.Does(catalog.MM7Replace), Extended: s.Does(catalog.MM7Extended),
		}
		return nil
	}
	provider := vasp.Start(vasp.Config{Identity: mm7lab.VASPIdentity(s.Site), Server: server, Client: client})
	s.Where = p.SUT.MM7.String()
	s.Act = func(ctx context.Context, user profile.User, request hook.Request) hook.Response {
		return actAsVASP(ctx, provider, user, request)
	}
	return nil
}

func actAsVASP(ctx context.Context, provider *vasp.VASP, user profile.User, request hook.Request) hook.Response {
	headers, err := mm1plug.Wishes(request)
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

// place has both sides use Basic over HTTP, unless the set-up needs something else.
func place(p *profile.Profile, setup builtin.Setup) {
	if p.Role == catalog.VASP && !p.Has(catalog.MM7) {
		p.Capabilities = append(p.Capabilities, catalog.MM7)
	}
	if !p.Has(catalog.MM7) {
		return
	}
	at := func(host byte) profile.URL {
		if p.Has(catalog.MM7HTTPS) {
			return profile.URL{Scheme: "https", HostPort: setup.Socket(host, 8443).HostPort, Path: "/mm7"}
		}
		return profile.URL{Scheme: "http", HostPort: setup.Socket(host, 8080).HostPort, Path: "/mm7"}
	}
	if p.Role == catalog.VASP {
		p.SUT.MM7, p.Peers.Relay.MM7 = at(17), at(14)
	} else {
		p.SUT.MM7, p.Peers.VASP.MM7 = at(14), at(17)
	}
	if p.Has(catalog.MM7HTTPS) {
		p.TLS.Own, p.TLS.Roots = setup.Certificate, setup.Roots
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
