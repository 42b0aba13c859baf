// Package mm3lab puts a mail server of the Internet beside a relay under test.
package mm3lab

import (
	"context"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm4lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/simulators/mailhost"
)

// Peers are those of MM3.
type Peers struct {
	lab.Idle
	Internet *mailhost.Host // nil unless the profile has peers.internet
}

// Of returns those of a lab.
func Of(l *lab.Lab) *Peers { return lab.PeersOf[*Peers](l) }

// Start starts the mail server. A relay may have one next hop for MM3 and MM4.
func Start(at *lab.Lab) (lab.Peers, error) {
	l, given := &Peers{Idle: lab.Idle{Lab: at}}, at.Profile.Peers.Internet
	if at.Profile.Role != catalog.Relay || !given.SMTP.IsSet() {
		return l, nil
	}
	l.Internet = &mailhost.Host{Domain: given.Domain, IDs: at.IDs.For("mail host")}
	if given.SMTP == at.Profile.Peers.Foreign.SMTP {
		l.share(&mm4lab.Of(at).Listener)
		return l, nil
	}
	config := Settings(at.Site, given.Domain)
	config.Tap, config.Refuses = at.Tap(catalog.Internet, nil), l.Internet.Refuses
	if err := mailnet.Serve(config, at.Tasks, at.Resolve(given.SMTP).AddrPort, func(trace.Envelope, []byte) {}); err != nil {
		return l, fmt.Errorf("peers.internet.smtp: %w", err)
	}
	return l, nil
}

// share makes the foreign relay's listener also the mail server's.
func (l *Peers) share(config *mailnet.Config) {
	foreign, internet := config.Tap, l.Tap(catalog.Internet, nil)
	config.Refuses = l.Internet.Refuses
	config.Tap = func(event link.Event) {
		if slices.ContainsFunc(event.Envelope.To, l.Profile.IsInternet) {
			internet(event)
		} else {
			foreign(event)
		}
	}
}

// Settings returns the SMTP settings of a party on MM3. Mail between strangers has no credentials.
func Settings(s lab.Site, domain string) mailnet.Config {
	return mailnet.Config{Network: s.Network, Domain: domain}
}

// Post has the mail server hand the SUT a mail.
func Post(ctx context.Context, s *lab.Session, letter mailhost.Letter) error {
	p := s.Profile
	config := Settings(s.Site, p.Peers.Internet.Domain)
	config.Tap = s.Tap(catalog.Internet, s)
	return mailnet.BySMTP(config, s.From(p.Peers.Internet.SMTP.Host), s.Resolve(p.SUT.MM3).AddrPort)(ctx, letter.Envelope, letter.Mail.Bytes())
}
