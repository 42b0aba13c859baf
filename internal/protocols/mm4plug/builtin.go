package mm4plug

import (
	"fmt"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/mm4lab"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/simulators/relay"
)

func builtinPart() builtin.Part { return builtin.Part{Place: place, Start: start} }

func place(p *profile.Profile, setup builtin.Setup) {
	if p.Role != catalog.Relay {
		return
	}
	p.SUT.SMTP = setup.Socket(14, 25)
	p.Peers.Foreign = profile.Foreign{SMTP: setup.Socket(16, 25), Domain: "foreign.example", MSISDN: fmt.Sprintf("+1666%04d{n:3}", setup.Slot)}
}

// A Port is where the built-in relay takes mail on MM4. Until it listens, another protocol may put itself before Receive.
type Port struct {
	Receive func(trace.Envelope, []byte)
}

func start(s *builtin.SUT) error {
	p := s.Profile
	if p.Role != catalog.Relay || !p.SUT.SMTP.IsSet() {
		return nil
	}
	own, port := mm1plug.RelayOf(s), builtin.Shared[Port](s)
	mail, address := mm4lab.Settings(s.Site, p.MailDomain()), s.Resolve(p.SUT.SMTP)
	mail.Edge = s.Edge
	own.Config.MM4 = &relay.MM4{
		Domain: p.MailDomain(), PeerDomain: p.Peers.Foreign.Domain, IsForeign: p.IsForeign,
		Send: mailnet.BySMTP(mail, address.Addr(), s.Resolve(p.Peers.Foreign.SMTP).AddrPort),
	}
	port.Receive = func(envelope trace.Envelope, data []byte) { own.Server.ReceiveMail(envelope, data) }
	s.OnceReady(func() error {
		if err := mailnet.Serve(mail, s.Tasks, address.AddrPort, port.Receive); err != nil {
			return fmt.Errorf("sut.smtp: %w", err)
		}
		return nil
	})
	return nil
}
