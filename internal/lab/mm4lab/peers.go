// Package mm4lab puts another operator's relay beside a relay under test.
package mm4lab

import (
	"context"
	"fmt"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/simulators/foreign"
)

// Peers are those of MM4.
type Peers struct {
	lab.Idle
	Foreign *foreign.Relay // nil unless the profile has peers.foreign
	// Listener is how the foreign relay takes mail. Until the lab has started, another protocol may have it take its own too.
	Listener mailnet.Config
}

// Of returns those of a lab.
func Of(l *lab.Lab) *Peers { return lab.PeersOf[*Peers](l) }

// Start readies the foreign relay.
func Start(at *lab.Lab) (lab.Peers, error) {
	l, given := &Peers{Idle: lab.Idle{Lab: at}}, at.Profile.Peers.Foreign
	if at.Profile.Role != catalog.Relay || !given.SMTP.IsSet() {
		return l, nil
	}
	l.Foreign = &foreign.Relay{Domain: given.Domain, Send: mailer(at, nil), Tasks: at.Tasks, IDs: at.IDs.For("foreign")}
	l.Listener = Settings(at.Site, given.Domain)
	l.Listener.Tap = at.Tap(catalog.Foreign, nil)
	at.OnceStarted(func() error {
		if err := mailnet.Serve(l.Listener, at.Tasks, at.Resolve(given.SMTP).AddrPort, l.Foreign.Receive); err != nil {
			return fmt.Errorf("peers.foreign.smtp: %w", err)
		}
		return nil
	})
	return l, nil
}

// Settings returns the SMTP settings of the relay with the given domain.
func Settings(s lab.Site, domain string) mailnet.Config {
	p := s.Profile
	security := s.Security(catalog.Relay)
	security.Trusting, security.Mutual = true, false // as is usual between mail servers
	return mailnet.Config{
		Network: s.Network, Domain: domain, StartTLS: p.MM4.StartTLS, Security: security, Username: p.MM4.Username, Password: p.MM4.Password.Value,
	}
}

func mailer(l *lab.Lab, owner *lab.Session) mailnet.Sender {
	p := l.Profile
	config := Settings(l.Site, p.Peers.Foreign.Domain)
	if config.Tap = l.Tap(catalog.Foreign, owner); len(p.SUT.Sendmail) > 0 {
		return mailnet.ByCommand(config, p.SUT.Sendmail, p.Dir())
	}
	return mailnet.BySMTP(config, l.From(p.Peers.Foreign.SMTP.Host), l.Resolve(p.SUT.SMTP).AddrPort)
}

// SendMail has the foreign relay hand the SUT a mail.
func SendMail(ctx context.Context, s *lab.Session, envelope trace.Envelope, data []byte) error {
	return mailer(s.Lab, s)(ctx, envelope, data)
}
