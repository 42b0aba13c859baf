package mm3

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// toMailRules compare a mail with the MM that it stands for (2.1.3.2).
func toMailRules() []rule {
	return rules.When(isPlaced,
		row("2.1.1-3", "the mail has the MM's content, in MIME", func(e *event) result {
			whole, _ := e.Letter.Content() // another row judges its form
			for _, leaf := range whole.Leaves() {
				if media := leaf.Type().Media; strings.HasPrefix(media, "application/vnd.wap.multipart") || media == mms.MediaType {
					return rules.Wrong(e.Letter.InMail(leaf.Field("Content-Type"))).Breach("content of the type %s", media)
				}
			}
			return carries(e)
		}),
		row("2.1.3-1", "the mail has the MM's other headers of RFC 2822", func(e *event) result { return passesUnlisted(e, e.MM.Headers, e.Letter.Mail) }),
		row("2.1.3.1-1", "the mail is dated when the MM was sent", func(e *event) result {
			dated := slices.ContainsFunc(mm3.Sendings(e.Letter.Mail), func(s mm3.Sending) bool { return flow.Near(s.Date, e.MM.Times()...) })
			return rules.Wrong(e.Letter.Field("Date")).Unless(dated, "%s, for %s", shown(e, "Date"), mms.TimestampOf(e.MM.Times()[0]))
		}),
		row("2.1.3.2-19", "the mail and its parts have the content types of the MM", keepsTypes),
		row("2.1.3.2-21", "the time left until the MM expires is in BY, with the mode R", givesDeadline),
		row("2.1.3.2-22", "NOTIFY asks for what the sender did", asksForDSN),
		row("2.1.3.2-23", "each RCPT with NOTIFY has the recipient in ORCPT", func(e *event) (r result) {
			for _, path := range e.Envelope.To {
				if ask := e.Envelope.Asks[path]; len(ask.Notify) > 0 {
					r = rules.Worst(r, rules.Wrong(e.Envelope.RecipientsField()).Unless(same(e, path, ask.Original), "RCPT TO:<%s>%s", path, e.Envelope.OfRcpt(path)))
				}
			}
			return r
		}),
		row("2.1.3.2-24", "a mail that is to be reported on has an ENVID", func(e *event) result {
			if !e.MM.Asks(mms.DeliveryReport) {
				return result{}
			}
			return rules.Wrong(e.Envelope.SenderField()).Unless(e.Envelope.EnvelopeID != "", "no ENVID")
		}),
		row("2.1.3.2-25", "Importance gives the MM's priority, unless that is normal", givesImportance),
		row("2.1.3.2-27", "the mail asks for an MDN to the sender just if the MM asked for a read report", func(e *event) result {
			found := shown(e, mm3.NotificationTo.Name())
			if !e.MM.Asks(mms.ReadReport) {
				return rules.Forbidden(e.Letter.Field(mm3.NotificationTo.Name())).Unless(!e.Letter.Has(mm3.NotificationTo.Name()), "%s, for an MM that asks for no read report", found)
			}
			return rules.Wrong(e.Letter.Field(mm3.NotificationTo.Name())).Due(e.MM.Sender.Address()).Unless(isAmong(e.MM.Sender, mailboxes(e.Letter.Mail, mm3.NotificationTo)), "%s", found)
		}),
		row("2.1.3.2-29", "the mail has the MM's subject", func(e *event) result {
			want, given := mms.Subject.Get(e.MM.Headers)
			if got, _ := mm4.Subject.Get(e.Letter.Mail); given {
				return rules.Changed(e.Letter.Field("Subject"), want).Unless(sameText(got, want), "the subject %q, for %q", got, want)
			}
			return result{}
		}),
		row("2.1.3.2-31", "the mail is from the originator, and has a block of Resent- headers for each forwarder", givesHistory))
}

func sentContent(e *event) *payload.Content {
	if e.MM.IsFromInternet() {
		return e.MM.Origin.Content
	}
	return e.MM.Content
}

// carries lets a gateway drop the presentation, which mail has no use for, and add to a text.
func carries(e *event) result {
	sent := sentContent(e)
	if sent == nil || e.Content == nil {
		return flow.Carries(sent, e.Content)
	}
	plain := func(p wsp.Part) string { return strings.TrimSpace(strings.ReplaceAll(p.Text(), "\r\n", "\n")) }
	isText := func(p wsp.Part) bool { return strings.HasPrefix(p.ContentType.Media, "text/") }
	due := payload.Content{Parts: slices.DeleteFunc(slices.Clone(sent.Parts), func(want wsp.Part) bool {
		return want.ContentType.Is("application/smil") ||
			isText(want) && slices.ContainsFunc(e.Content.Parts, func(got wsp.Part) bool { return isText(got) && strings.Contains(plain(got), plain(want)) })
	})}
	return flow.Carries(&due, e.Content)
}

// keepsTypes lets a lone part be wrapped in a multipart, or taken out of one.
func keepsTypes(e *event) result {
	sent, got := sentContent(e), e.Content
	if sent == nil || got == nil {
		return result{}
	}
	want, found := payload.MIMEType(sent.Type), payload.MIMEType(got.Type)
	if len(sent.Parts) > 1 && (want.Media != found.Media || !strings.EqualFold(want.Param("type"), found.Param("type")) ||
		strings.Trim(want.Param("start"), "<>") != strings.Trim(found.Param("start"), "<>")) {
		return rules.Changed(headerOf(e, "Content-Type"), want.String()).Breach("%s, for %s", found, want)
	}
	return flow.KeepsTypes(sent, got)
}

// passesUnlisted compares the headers that both may have, going by those of the one that came first.
func passesUnlisted(e *event, pdu *mms.PDU, m *mm4.Mail) (r result) {
	for _, name := range mm3.Unlisted() {
		got, _ := mm4.TextKey(name).Get(m)
		want := value(pdu, name)
		if !isMail(e) {
			want, got = got, want
		}
		if want != "" {
			r = rules.Worst(r, rules.Changed(headerOf(e, name), want).Unless(sameText(want, got), "%q, for %s: %s", got, name, want))
		}
	}
	return r
}

func givesDeadline(e *event) result {
	expiry, asked := mms.Expiry.Get(e.MM.Headers)
	if !asked {
		return result{}
	}
	left, by := expiry.Resolve(e.MM.Origin.At).Sub(e.At), time.Duration(e.Envelope.By)*time.Second
	if e.Envelope.ByMode == mm3.ByReturn && by < left-flow.ClockSkew {
		return rules.Note("the relay allows less time than the sender asked")
	}
	return rules.Wrong(e.Envelope.SenderField()).Unless(e.Envelope.ByMode == mm3.ByReturn && by <= left+flow.ClockSkew,
		"MAIL FROM:<%s>%s, with %s left", e.Envelope.From, e.Envelope.OfMail(), left.Round(time.Second))
}

func asksForDSN(e *event) (r result) {
	yes, stated := mms.DeliveryReport.Get(e.MM.Headers)
	if !stated || e.Envelope.From == "" {
		return r
	}
	want := map[bool]string{true: mm3.Success, false: mm3.Never}[yes]
	for _, path := range e.Envelope.To {
		r = rules.Worst(r, rules.Wrong(e.Envelope.RecipientsField()).Due(want).Unless(slices.Contains(e.Envelope.Asks[path].Notify, want), "RCPT TO:<%s>%s, with no %s", path, e.Envelope.OfRcpt(path), want))
	}
	return r
}

func givesImportance(e *event) result {
	priority, stated := mms.Priority.Get(e.MM.Headers)
	got, _ := mm3.Importance.Get(e.Letter.Mail)
	want := priority.String()
	switch {
	case !stated:
		return result{}
	case priority == mms.PriorityNormal:
		want = ""
	}
	return rules.Changed(e.Letter.Field(mm3.Importance.Name()), priority.String()).Unless(strings.EqualFold(got, want), "%s, for the priority %s", shown(e, mm3.Importance.Name()), priority)
}

func givesHistory(e *event) result {
	if len(e.MM.History) == 0 || e.MM.IsHidden() || slices.ContainsFunc(e.MM.History, func(h flow.Hop) bool { return h.Hidden }) {
		return result{}
	}
	hops, sendings := append(slices.Clone(e.MM.History), flow.Hop{Sender: e.MM.Sender, Times: e.MM.Times()}), mm3.Sendings(e.Letter.Mail)
	if len(sendings) != len(hops) {
		return rules.Wrong(e.Letter.Field("Resent-From")).Breach("%d Resent-From, after %d forwards", len(sendings)-1, len(hops)-1)
	}
	for i, s := range sendings {
		if !hops[i].Sender.Has(s.From.Mailbox()) || len(hops[i].Times) > 0 && !flow.Near(s.Date, hops[i].Times...) {
			return rules.Wrong(e.Letter.FieldWith(s.From.Local, "From", "Resent-From")).Breach("sending %d as by %s on %s, where it was by %s", i, s.From, mms.TimestampOf(s.Date), hops[i].Sender.Address())
		}
	}
	for _, name := range []string{mm4.To.Name(), mm3.ResentTo.Name(), mm3.ResentMessageID.Name()} {
		if !e.Letter.Has(name) && (name != mm3.ResentTo.Name() || e.MM.Headers.Has(mms.To.Field())) {
			return rules.Missing(name).Breach("no %s", name)
		}
	}
	return rules.OK()
}
