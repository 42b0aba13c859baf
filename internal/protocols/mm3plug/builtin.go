package mm3plug

import (
	"fmt"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/mm3lab"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/protocols/mm4plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/simulators/relay"
)

func builtinPart() builtin.Part { return builtin.Part{Place: place, Start: start} }

func place(p *profile.Profile, setup builtin.Setup) {
	if p.Has(catalog.RFC4356) && !p.Has(catalog.MM3) {
		p.Capabilities = append(p.Capabilities, catalog.MM3)
	}
	if p.Has(catalog.MM3) {
		p.SUT.MM3, p.Peers.Internet = p.SUT.SMTP, profile.Internet{SMTP: setup.Socket(23, 25), Domain: "internet.example"}
	}
}

func start(s *builtin.SUT) error {
	p := s.Profile
	if p.Role != catalog.Relay || !p.SUT.MM3.IsSet() {
		return nil
	}
	own, address := mm1plug.RelayOf(s), s.Resolve(p.SUT.MM3)
	mail := mm3lab.Settings(s.Site, p.GatewayDomain())
	mail.Edge = s.Edge
	own.Config.MM3 = &relay.MM3{
		Gateway: mm3.Gateway{Domain: p.GatewayDomain()}, IsInternet: p.IsInternet,
		Send: mailnet.BySMTP(mail, address.Addr(), s.Resolve(p.Peers.Internet.SMTP).AddrPort),
	}
	if p.SUT.MM3 == p.SUT.SMTP {
		share(builtin.Shared[mm4plug.Port](s), own)
		return nil
	}
	s.OnceReady(func() error {
		if err := mailnet.Serve(mail, s.Tasks, address.AddrPort, own.Server.ReceiveInternetMail); err != nil {
			return fmt.Errorf("sut.mm3: %w", err)
		}
		return nil
	})
	return nil
}

// share takes Internet mail at the port of MM4.
func share(port *mm4plug.Port, own *mm1plug.Relay) {
	onMM4 := port.Receive
	port.Receive = func(envelope trace.Envelope, data []byte) {
		if mail, err := mm4.Parse(data); err == nil && mm3.IsMM4(mail) {
			onMM4(envelope, data)
		} else {
			own.Server.ReceiveInternetMail(envelope, data)
		}
	}
}
