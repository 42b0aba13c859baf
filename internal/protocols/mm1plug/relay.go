package mm1plug

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/smsc"
)

// A Relay is the built-in one. The other protocols add their interfaces to Config before it starts.
type Relay struct {
	Config relay.Config
	Server *relay.Server // nil until then
}

// RelayOf returns the relay that a SUT is.
func RelayOf(s *builtin.SUT) *Relay { return builtin.Shared[Relay](s) }

func prepareRelay(s *builtin.SUT) error {
	p := s.Profile
	server, base, err := mm1lab.ServeRelay(s.Site, httpnet.Config{Security: s.Security, Edge: s.Edge}, s.Tasks)
	if err != nil {
		return fmt.Errorf("sut.http: %w", err)
	}
	pusher := &smsc.Pusher{
		Network: s.Network, Local: server.Addr().Addr(), Resolve: s.Resolve, Edge: s.Edge, Payload: s.Settings.Push == "payload",
		SMSC: p.Peers.SMSC.SMPP, SendSMS: p.Peers.SMSC.SendSMS,
		Account: smsc.Account{SystemID: p.Peers.SMSC.SystemID, Password: p.Peers.SMSC.Password.Value},
	}
	own := RelayOf(s)
	own.Config = relay.Config{
		Tasks: s.Tasks, IDs: s.IDs.For("sut relay"), Subscriber: p.FindUser,
		HTTP: server, Base: base, Push: pusher.Push, SenderHeader: p.MM1.Header(),
		Features: relay.Features{
			AddressHiding: s.Does(catalog.AddressHiding), Forwarding: s.Does(catalog.Forwarding), DeferredDelivery: s.Does(catalog.DeferredDelivery),
			NotificationRetry: cmp.Or(time.Duration(s.Settings.NotificationRetry), time.Duration(p.Parameters.NotificationRetry)),
			Default:           relay.Policy{Direct: s.Does(catalog.DirectNotification), ContentFirst: s.Settings.ContentFirst},
			Options:           relayOptions(s.Does),
			Unaware:           s.Settings.IgnoreRegistrations,
		},
	}
	s.Where = p.SUT.HTTP.String()
	s.Act = func(_ context.Context, _ profile.User, request hook.Request) hook.Response {
		return actAsRelay(own.Server, request)
	}
	s.OnceReady(func() error {
		own.Server = relay.Start(own.Config)
		return nil
	})
	return nil
}

func relayOptions(has func(catalog.Capability) bool) relay.Options {
	return relay.Options{
		MMBox: has(catalog.MMBox), Delete: has(catalog.MMDelete), ReplyCharging: has(catalog.ReplyCharging), Applications: has(catalog.Applications),
	}
}

func actAsRelay(server *relay.Server, request hook.Request) hook.Response {
	user, _ := sip.ParseURI(request.User) // the SUT has found it among its users
	switch request.Action {
	case hook.Terminate:
		return hook.Done(server.Terminate(user, request.Reason))
	case hook.Cancel:
		return hook.Done(server.Cancel(user, request.MessageID))
	case hook.SetTriggers:
		server.SetTriggers(user, request.Triggers)
		return hook.Done(nil)
	case hook.Charges:
		return hook.Response{OK: true, Billing: server.Charges(user)}
	case hook.Deny, hook.Allow:
		server.Treat(user, func(p *relay.Policy) { p.Denied, p.Reason = request.Action == hook.Deny, request.Reason })
		return hook.Done(nil)
	}
	return hook.Response{Unsupported: true}
}
