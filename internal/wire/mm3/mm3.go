// Package mm3 reads and writes what a relay exchanges with Internet mail (RFC 4356): the mail that stands for an MM,
// delivery status notifications (RFC 3464), disposition notifications (RFC 3798), and the parameters of the envelope.
// The syntax of mail itself is that of package mm4.
package mm3

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

// The headers of Internet mail that MM4 has no use for.
const (
	Received        mm4.TextKey    = "Received"
	Importance      mm4.TextKey    = "Importance"
	XPriority       mm4.TextKey    = "X-Priority"
	Sensitivity     mm4.TextKey    = "Sensitivity"
	NotificationTo  mm4.AddressKey = "Disposition-Notification-To"
	ResentFrom      mm4.AddressKey = "Resent-From"
	ResentTo        mm4.AddressKey = "Resent-To"
	ResentCc        mm4.AddressKey = "Resent-Cc"
	ResentDate      mm4.DateKey    = "Resent-Date"
	ResentMessageID mm4.MailIDKey  = "Resent-Message-ID"
)

// Unlisted returns the headers of RFC 2822 that table 1 of RFC 4356 does not map, and so lets pass.
func Unlisted() []string {
	return []string{"Reply-To", "In-Reply-To", "References", "Comments", "Keywords"}
}

// IsMM4 reports whether a mail has a header that only the protocol between two relays has a use for.
func IsMM4(m *mm4.Mail) bool {
	return slices.ContainsFunc([]string{
		mm4.MMSVersion.Name(), mm4.MessageType.Name(), mm4.TransactionID.Name(), mm4.AckRequest.Name(),
		mm4.OriginatorSystem.Name(), mm4.RequestStatus.Name(), mm4.MMStatus.Name(), mm4.ReadStatus.Name(),
	}, m.Has)
}

var withMMS = regexp.MustCompile(`(?i)\bwith\s+MMS\b`)

// SaysWithMMS reports whether a Received header gives MMS as its protocol.
func SaysWithMMS(m *mm4.Mail) bool {
	return slices.ContainsFunc(m.All(Received.Name()), func(h mm4.Header) bool { return withMMS.MatchString(h.Value) })
}

// Is reports whether a mail shows by itself that it belongs on MM3: it is a report, or a gateway has left its mark on it.
func Is(m *mm4.Mail) bool {
	switch {
	case m.Type() != "":
		return false
	case SaysWithMMS(m), typeOf(m).Media == reportMedia:
		return true
	}
	// The class is the header of MMS that a gateway most often leaves in.
	return !IsMM4(m) && m.Has(mm4.MessageClass.Name()) && m.Has(Received.Name())
}

func typeOf(m *mm4.Mail) mime.Type {
	h, _ := m.Find("Content-Type")
	return mime.ParseType(h.Value)
}

// ID returns the id of a mail's latest sending, without its angle brackets.
func ID(m *mm4.Mail) string {
	id, resent := ResentMessageID.Get(m)
	if !resent {
		id, _ = mm4.MailID.Get(m)
	}
	return id
}

// A Sending is who sent a mail, and when. Either may be missing.
type Sending struct {
	From mm4.Address
	Date time.Time
}

// Sendings returns the original sending of a mail and then each resending, the latest last.
func Sendings(m *mm4.Mail) []Sending {
	var original Sending
	original.From, _ = mm4.From.Get(m)
	original.Date, _ = mm4.Date.Get(m)
	var all []Sending
	dates := m.All(ResentDate.Name())
	for i, h := range m.All(ResentFrom.Name()) {
		s := Sending{From: mm4.AddressOf(h.Value, "")}
		if i < len(dates) {
			s.Date, _ = ResentDate.Get(&mm4.Mail{Headers: dates[i : i+1]})
		}
		all = append(all, s)
	}
	all = append(all, original)
	slices.Reverse(all)
	return all
}

// Dated returns a header with a date in the form that RFC 2822 asks of new mail, in the time's own zone.
func Dated(key mm4.DateKey, t time.Time) mm4.Header {
	return mm4.Header{Name: key.Name(), Value: t.Format(time.RFC1123Z)}
}

// Trace returns the Received header of a host that has taken a message by a protocol.
func Trace(from, by, protocol string, at time.Time) mm4.Header {
	return mm4.Header{Name: Received.Name(), Value: "from " + from + " by " + by + " with " + protocol + "; " + at.UTC().Format(time.RFC1123Z)}
}

// IsASCII reports whether text has only 7-bit characters.
func IsASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > 0x7F })
}

// FitsSMTP reports whether a mailbox keeps to the lengths of RFC 2821 4.5.3.1.
func FitsSMTP(mailbox string) bool {
	const local, path = 64, 256
	return strings.LastIndexByte(mailbox, '@') <= local && len(mailbox)+len("<>") <= path
}
