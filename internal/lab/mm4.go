package lab

import (
	"context"
	"fmt"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/simulators/foreign"
)

func (l *Lab) startForeign() error {
	given := l.Profile.Peers.Foreign
	if !given.SMTP.IsSet() {
		return nil
	}
	l.Foreign = &foreign.Relay{Domain: given.Domain, Send: l.mailer(nil), Tasks: l.tasks, IDs: l.IDs.For("foreign")}
	config := l.Mail(given.Domain)
	config.Tap = l.tap(catalog.Foreign, nil)
	l.shareWithInternet(&config)
	if err := mailnet.Serve(config, l.tasks, l.Resolve(given.SMTP).AddrPort, l.Foreign.Receive); err != nil {
		return fmt.Errorf("peers.foreign.smtp: %w", err)
	}
	return nil
}

func (l *Lab) mailer(owner *Session) mailnet.Sender {
	p := l.Profile
	config := l.Mail(p.Peers.Foreign.Domain)
	if config.Tap = l.tap(catalog.Foreign, owner); len(p.SUT.Sendmail) > 0 {
		return mailnet.ByCommand(config, p.SUT.Sendmail, p.Dir())
	}
	return mailnet.BySMTP(config, l.From(p.Peers.Foreign.SMTP.Host), l.Resolve(p.SUT.SMTP).AddrPort)
}

// SendMail has the foreign relay hand the SUT a mail.
func (s *Session) SendMail(ctx context.Context, envelope trace.Envelope, data []byte) error {
	return s.mailer(s)(ctx, envelope, data)
}
