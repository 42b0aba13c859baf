package lab

import (
	"context"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/simulators/mailhost"
)

// IsOnInternet reports whether an actor's name is that of someone who has only Internet mail.
func IsOnInternet(name string) bool { return name == "Grace" || name == "Heidi" }

// IsOnInternet reports whether the actor has only Internet mail.
func (a *Actor) IsOnInternet() bool { return IsOnInternet(a.Name) }

// InternetMail returns the SMTP settings of a party on MM3. Mail between strangers has no credentials.
func (s Site) InternetMail(domain string) mailnet.Config {
	return mailnet.Config{Network: s.Network, Domain: domain}
}

// startMail starts the peers on MM3 and MM4. A relay may have one next hop for both.
func (l *Lab) startMail() error {
	given := l.Profile.Peers.Internet
	if !given.SMTP.IsSet() {
		return l.startForeign()
	}
	l.Internet = &mailhost.Host{Domain: given.Domain, IDs: l.IDs.For("mail host")}
	if given.SMTP != l.Profile.Peers.Foreign.SMTP {
		config := l.InternetMail(given.Domain)
		config.Tap, config.Refuses = l.tap(catalog.Internet, nil), l.Internet.Refuses
		if err := mailnet.Serve(config, l.tasks, l.Resolve(given.SMTP).AddrPort, func(trace.Envelope, []byte) {}); err != nil {
			return fmt.Errorf("peers.internet.smtp: %w", err)
		}
	}
	return l.startForeign()
}

// shareWithInternet makes the foreign relay's listener also the mail server's, if the profile gives both one address.
func (l *Lab) shareWithInternet(config *mailnet.Config) {
	if l.Internet == nil || l.Profile.Peers.Internet.SMTP != l.Profile.Peers.Foreign.SMTP {
		return
	}
	foreign, internet := config.Tap, l.tap(catalog.Internet, nil)
	config.Refuses = l.Internet.Refuses
	config.Tap = func(event link.Event) {
		if slices.ContainsFunc(event.Envelope.To, l.Profile.IsInternet) {
			internet(event)
		} else {
			foreign(event)
		}
	}
}

// lacksPeerFor says which peer the profile lacks for the actors, or returns nil.
func (l *Lab) lacksPeerFor(names []string) error {
	for _, name := range names {
		switch {
		case l.Profile.Role != catalog.Relay || !IsForeign(name):
		case IsOnInternet(name) && l.Internet == nil:
			return &LackError{"the profile lacks peers.internet"}
		case !IsOnInternet(name) && l.Foreign == nil:
			return &LackError{"the profile lacks peers.foreign"}
		}
	}
	return nil
}

// Post has the mail server hand the SUT a mail.
func (s *Session) Post(ctx context.Context, letter mailhost.Letter) error {
	p := s.Profile
	config := s.InternetMail(p.Peers.Internet.Domain)
	config.Tap = s.tap(catalog.Internet, s)
	return mailnet.BySMTP(config, s.From(p.Peers.Internet.SMTP.Host), s.Resolve(p.SUT.MM3).AddrPort)(ctx, letter.Envelope, letter.Mail.Bytes())
}
