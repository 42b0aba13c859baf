package builtin

import (
	"cmp"
	"fmt"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/simulators/relay"
	"github.com/mmspec/mmspec/simulators/smsc"
)

func (s *SUT) startRelay() error {
	p := s.site.Profile
	server, base, err := s.site.ServeRelay(httpnet.Config{Security: s.security, Edge: s.edge}, s.tasks)
	if err != nil {
		return fmt.Errorf("sut.http: %w", err)
	}
	has := func(c catalog.Capability) bool { return p.Has(c) != s.settings.Flips(c) }
	pusher := &smsc.Pusher{
		Network: s.site.Network, Local: server.Addr().Addr(), Resolve: s.site.Resolve, Edge: s.edge, Payload: s.settings.Push == "payload",
		SMSC: p.Peers.SMSC.SMPP, SendSMS: p.Peers.SMSC.SendSMS,
		Account: smsc.Account{SystemID: p.Peers.SMSC.SystemID, Password: p.Peers.SMSC.Password.Value},
	}
	config := relay.Config{
		Tasks: s.tasks, IDs: s.site.IDs.For("sut relay"), Subscriber: p.FindUser,
		HTTP: server, Base: base, Push: pusher.Push, SenderHeader: p.MM1.Header(),
		Features: relay.Features{
			AddressHiding: has(catalog.AddressHiding), Forwarding: has(catalog.Forwarding), DeferredDelivery: has(catalog.DeferredDelivery),
			NotificationRetry: cmp.Or(time.Duration(s.settings.NotificationRetry), time.Duration(p.Parameters.NotificationRetry)),
			Default:           relay.Policy{Direct: has(catalog.DirectNotification), ContentFirst: s.settings.ContentFirst},
			Options:           relayOptions(has),
			Unaware:           s.settings.IgnoreRegistrations,
		},
	}
	config.MM10 = s.relayMM10(server.Addr().Addr())
	if config.MM7, err = s.relayMM7(has); err != nil {
		return err
	}
	config.MM3 = s.relayMM3()
	if s.endpoint != nil {
		config.SIP = &relay.SIP{Endpoint: s.endpoint, URI: p.URIOf(catalog.Relay), Route: s.site.RouteToHSP, Certified: p.TLS.Mutual && !s.settings.Trusting}
	}
	if !p.SUT.SMTP.IsSet() {
		s.relay = relay.Start(config)
		return s.serveMM3()
	}
	mail, own := s.site.Mail(p.MailDomain()), s.site.Resolve(p.SUT.SMTP)
	mail.Edge = s.edge
	config.MM4 = &relay.MM4{
		Domain: p.MailDomain(), PeerDomain: p.Peers.Foreign.Domain, IsForeign: p.IsForeign,
		Send: mailnet.BySMTP(mail, own.Addr(), s.site.Resolve(p.Peers.Foreign.SMTP).AddrPort),
	}
	s.relay = relay.Start(config)
	if err := mailnet.Serve(mail, s.tasks, own.AddrPort, s.receiveMail); err != nil {
		return fmt.Errorf("sut.smtp: %w", err)
	}
	return s.serveMM3()
}
