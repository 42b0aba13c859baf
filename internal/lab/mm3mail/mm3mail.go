// Package mm3mail shapes the letters that the simulated mail server sends to a relay.
package mm3mail

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/simulators/mailhost"
)

// Amend sets headers of a letter, and removes those that have no value. MAIL FROM, RCPT TO and ESMTP set its envelope.
func Amend(l *mailhost.Letter, headers []mm4.Header) {
	var parameters []string
	var resent []mm4.Header
	for _, h := range headers {
		switch {
		case h.Is("MAIL FROM"):
			l.Envelope.From = strings.Trim(h.Value, "<>")
		case h.Is("RCPT TO"):
			l.Envelope.To = strings.Fields(strings.ReplaceAll(h.Value, ",", " "))
		case h.Is("ESMTP"):
			parameters = append(parameters, h.Value)
		case strings.HasPrefix(strings.ToLower(h.Name), "resent-"):
			resent = append(resent, h)
		case h.Value == "":
			l.Mail.Remove(h.Name)
		case mm3.IsASCII(h.Value):
			l.Mail.Set(h)
		default:
			l.Mail.Set(mm4.TextKey(h.Name).Of(h.Value))
		}
	}
	l.Mail.Headers = slices.Insert(l.Mail.Headers, 1, resent...)
	for _, path := range l.Envelope.To {
		l.Envelope.Read(path, strings.Join(parameters, " "))
	}
}

// maxHosts is far beyond where any relay takes a mail to be in a loop.
const maxHosts = 1000

// PassThrough makes a letter that one host has stamped look as if it had come through so many hosts of a domain.
func PassThrough(l *mailhost.Letter, hosts int, domain string) {
	host := func(n int) string { return fmt.Sprintf("hop%d.%s", n, domain) }
	for hop := 1; hop < min(hosts, maxHosts); hop++ {
		l.Mail.Headers = slices.Insert(l.Mail.Headers, 0, mm3.Trace(host(hop-1), host(hop), "ESMTP", time.Now()))
	}
}

// A Subject is what one DSN reports on: a letter, and some of its recipients.
type Subject struct {
	Letter mailhost.Letter
	Paths  []string
}

// Add takes in a user to whom a letter was sent. It reports false if that is another letter than the earlier users had.
func (s *Subject) Add(sent mailhost.Letter, user profile.User) bool {
	if s.Letter.Mail == nil {
		s.Letter = sent
		s.Letter.Envelope.Asks = nil
	}
	if sent.Envelope.EnvelopeID != s.Letter.Envelope.EnvelopeID || sent.Envelope.From != s.Letter.Envelope.From {
		return false
	}
	path := sent.Envelope.To[slices.IndexFunc(sent.Envelope.To, user.Has)]
	s.Letter.Envelope.SetAsk(path, sent.Envelope.Asks[path])
	s.Paths = append(s.Paths, path)
	return true
}
