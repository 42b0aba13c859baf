package mm3

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/net/idna"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// A Gateway maps between MMs and mail for the subscribers of one mail domain.
type Gateway struct{ Domain string }

// Mailbox returns an MM1 address as Internet mail can hold it. A number goes under the gateway's domain.
func (g Gateway) Mailbox(address string) (mm4.Address, error) {
	a := mm4.AddressOf(address, g.Domain)
	if parsed, err := mms.ParseAddress(address); err == nil && parsed.Kind == mms.PLMN {
		a.Local = parsed.Value
	}
	if !IsASCII(a.Domain) {
		var err error
		if a.Domain, err = idna.Lookup.ToASCII(a.Domain); err != nil {
			return a, fmt.Errorf("%.80q has no domain that mail can hold: %w", address, err)
		}
	}
	switch {
	case a.Local == "" || !IsASCII(a.Local):
		return a, fmt.Errorf("the local part of %.80q is not ASCII", address)
	case !FitsSMTP(a.Mailbox()):
		return a, fmt.Errorf("%.80q is too long for SMTP", address)
	}
	return a, nil
}

var notAtom = regexp.MustCompile("[^A-Za-z0-9!#$&'*+/=?^_`{|}~-]")

// MailID returns the id that the mail of an MM has.
func (g Gateway) MailID(messageID string) string {
	return notAtom.ReplaceAllString(messageID, "-") + "@" + g.Domain
}

// ToMail follows RFC 4356 2.1.3.2. The headers are those of an m-send-req with its sender, date and Message-ID.
// It fails if an address cannot be put into mail.
func (g Gateway) ToMail(p *mms.PDU, content payload.Content, now time.Time) (*mm4.Mail, error) {
	var errs []error
	mailboxes := func(addresses ...string) (all []mm4.Address) {
		for _, address := range addresses {
			a, err := g.Mailbox(address)
			all, errs = append(all, a), append(errs, err)
		}
		return all
	}
	id, _ := mms.MessageID.Get(p)
	from, _ := mms.From.Get(p)
	date, _ := mms.Date.Get(p)
	sender := mailboxes(from.String())
	m := &mm4.Mail{Headers: []mm4.Header{Dated(mm4.Date, date.UTC()), mm4.From.Of(sender...)}}
	to, cc := mailboxes(mms.To.All(p)...), mailboxes(mms.Cc.All(p)...)
	if len(to) > 0 {
		m.Add(mm4.To.Of(to...))
	}
	if len(cc) > 0 {
		m.Add(mm4.Cc.Of(cc...))
	}
	if len(to)+len(cc) == 0 {
		m.Add(mm4.Header{Name: mm4.To.Name(), Value: "undisclosed-recipients:;"})
	}
	m.Add(mm4.MailID.Of(g.MailID(id)))
	var earlier []Sending
	for _, by := range slices.SortedStableFunc(slices.Values(mms.PreviouslySentBy.All(p)), func(a, b mms.SentBy) int { return int(b.Count) - int(a.Count) }) {
		s := Sending{From: mailboxes(by.Address.String())[0], Date: date}
		for _, on := range mms.PreviouslySentDate.All(p) {
			if on.Count == by.Count {
				s.Date = on.Date.Time()
			}
		}
		earlier = append(earlier, s)
	}
	resend(m, earlier, g.MailID(id+"-0"))
	m.Headers = slices.Insert(m.Headers, 0, Trace(g.Domain, g.Domain, "MMS", now))
	describe(m, p, sender)
	m.SetBody(mailBody(content))
	return m, errors.Join(errs...)
}

// resend makes a mail's headers the top block of Resent- headers, above the earlier sendings, which come latest first.
func resend(m *mm4.Mail, earlier []Sending, originalID string) {
	if len(earlier) == 0 {
		return
	}
	for i := range m.Headers {
		m.Headers[i].Name = "Resent-" + m.Headers[i].Name
	}
	for _, s := range earlier[:len(earlier)-1] {
		m.Add(Dated(ResentDate, s.Date.UTC()), ResentFrom.Of(s.From))
	}
	original := earlier[len(earlier)-1]
	m.Add(Dated(mm4.Date, original.Date.UTC()), mm4.From.Of(original.From),
		mm4.Header{Name: mm4.To.Name(), Value: "unrecoverable-recipients:;"}, mm4.MailID.Of(originalID))
}

func describe(m *mm4.Mail, p *mms.PDU, sender []mm4.Address) {
	if subject, ok := mms.Subject.Get(p); ok {
		m.Add(mm4.Subject.Of(subject))
	}
	if priority, ok := mms.Priority.Get(p); ok && priority != mms.PriorityNormal {
		m.Add(Importance.Of(priority.String()))
	}
	if yes, _ := mms.ReadReport.Get(p); yes {
		m.Add(NotificationTo.Of(sender...))
	}
	for _, name := range Unlisted() {
		if h, found := p.Find(name); found {
			m.Add(mm4.TextKey(name).Of(h.Text()))
		}
	}
}

// IsWide reports whether a part is text in a form of Unicode whose line ends are not the octets CR LF.
func IsWide(p wsp.Part) bool {
	label, _ := p.ContentType.Param("charset")
	label = strings.ToLower(label)
	return strings.HasPrefix(strings.ToLower(p.ContentType.Media), "text/") &&
		(strings.HasPrefix(label, "utf-16") || strings.HasPrefix(label, "utf-32") || strings.Contains(label, "ucs-"))
}

func mailBody(c payload.Content) mime.Entity {
	c.Parts = slices.Clone(c.Parts)
	for i, p := range c.Parts {
		if IsWide(p) {
			p.Data, p.ContentType = []byte(p.Text()), wsp.Type(p.ContentType.Media, wsp.Param{Name: "charset", Value: wsp.UTF8.String()})
		}
		if strings.HasPrefix(strings.ToLower(p.ContentType.Media), "text/") {
			p.Data = mm4.WithCRLF(p.Data)
		}
		c.Parts[i] = p
	}
	if !c.Type.IsMultipart() && len(c.Parts) == 1 {
		return mm4.NewPart(payload.MIMEType(c.Parts[0].ContentType), c.Parts[0].Data)
	}
	return c.MailEntity()
}
