package builtin

import (
	"fmt"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/simulators/relay"
)

func placeMM3(p *profile.Profile, slot int) {
	if p.Has(catalog.RFC4356) && !p.Has(catalog.MM3) {
		p.Capabilities = append(p.Capabilities, catalog.MM3)
	}
	if p.Has(catalog.MM3) {
		p.SUT.MM3, p.Peers.Internet = p.SUT.SMTP, profile.Internet{SMTP: socket(slot, 23, 25), Domain: "internet.example"}
	}
}

func (s *SUT) internetMail() mailnet.Config {
	config := s.site.InternetMail(s.site.Profile.GatewayDomain())
	config.Edge = s.edge
	return config
}

// relayMM3 returns nil if the profile has no MM3.
func (s *SUT) relayMM3() *relay.MM3 {
	p := s.site.Profile
	if !p.SUT.MM3.IsSet() {
		return nil
	}
	return &relay.MM3{
		Gateway: mm3.Gateway{Domain: p.GatewayDomain()}, IsInternet: p.IsInternet,
		Send: mailnet.BySMTP(s.internetMail(), s.site.Resolve(p.SUT.MM3).Addr(), s.site.Resolve(p.Peers.Internet.SMTP).AddrPort),
	}
}

// serveMM3 listens for Internet mail, unless that shares the port of MM4.
func (s *SUT) serveMM3() error {
	p := s.site.Profile
	if !p.SUT.MM3.IsSet() || p.SUT.MM3 == p.SUT.SMTP {
		return nil
	}
	if err := mailnet.Serve(s.internetMail(), s.tasks, s.site.Resolve(p.SUT.MM3).AddrPort, s.relay.ReceiveInternetMail); err != nil {
		return fmt.Errorf("sut.mm3: %w", err)
	}
	return nil
}

// receiveMail takes what comes to the port of MM4.
func (s *SUT) receiveMail(envelope trace.Envelope, data []byte) {
	p := s.site.Profile
	if mail, err := mm4.Parse(data); p.SUT.MM3 == p.SUT.SMTP && (err != nil || !mm3.IsMM4(mail)) {
		s.relay.ReceiveInternetMail(envelope, data)
	} else {
		s.relay.ReceiveMail(envelope, data)
	}
}
