package mm3

import (
	"bytes"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// toMMRules compare what a UA gets with the mail that it was made of (2.1.3.3 and 3).
func toMMRules() []rule {
	retrieved := func(e *event) bool { return e.Delivers() && e.MM.IsFromInternet() }
	protected := func(e *event) bool { return mm3.IsProtected(source(e)) }
	return slices.Concat(
		rules.When(func(e *event) bool { return e.Is(mms.NotificationInd) && e.MM.IsFromInternet() },
			row("2.1.3.3-9", "the MM expires when BY with the mode R says", expiresBy(mm3.ByReturn)),
			row("2.1.3.3-11", "the MM does not expire when BY with the mode N says", expiresBy(mm3.ByNotify))),
		rules.When(func(e *event) bool { return retrieved(e) && protected(e) }, row("3-1", "what the signature covers is unchanged", keepsSigned)),
		rules.When(func(e *event) bool { return retrieved(e) && !protected(e) },
			row("2.1.2-2", "the MM has the mail's content", carries),
			row("2.1.3.3-8", "the MM and its parts have the content types of the mail", keepsTypes)),
		rules.When(retrieved,
			row("2.1.3-2", "the MM has the mail's other headers of RFC 2822", func(e *event) result { return passesUnlisted(e, e.PDU, source(e)) }),
			row("2.1.3.3-1", "the MM has the mail's Message-ID", keepsID),
			row("2.1.3.3-2", "the MM of a mail with no Message-ID has one of its own", createsID),
			row("2.1.3.3-3", "the MM has the mail's To and Cc", keepsRecipients),
			row("2.1.3.3-6", "no blind recipient is in the MM's headers", addsNoBlind),
			row("2.1.3.3-7", "the MM is from the mail's sender", func(e *event) result {
				senders := mailboxes(source(e), mm4.From, mm3.ResentFrom)
				from := mm4.AddressOf(value(e.PDU, "From"), "").Mailbox()
				named := slices.ContainsFunc(senders, func(sender string) bool { return same(e, sender, from) })
				return rules.Changed(e.PDUField(mms.From.Field()), strings.Join(senders, " or ")).Unless(named || len(senders) == 0, "%s, for %s", flow.Describe(e.PDU, mms.From.Field()), strings.Join(senders, " or "))
			}),
			row("2.1.3.3-12", "the MM asks for a delivery report just if NOTIFY has SUCCESS", func(e *event) (r result) {
				envelope := e.MM.Origin.Envelope
				yes, stated := mms.DeliveryReport.Get(e.PDU)
				for _, path := range envelope.To {
					switch ask := envelope.Asks[path]; {
					case !e.User.Has(path) || len(ask.Notify) == 0:
					case !stated:
						r = rules.NotUsed("the retrieved MM has no X-Mms-Delivery-Report, which is optional on MM1")
					default:
						r = rules.Wrong(e.PDUField(mms.DeliveryReport.Field())).Unless(yes == ask.Wants(mm3.Success), "%s, for%s", flow.Describe(e.PDU, mms.DeliveryReport.Field()), envelope.OfRcpt(path))
					}
				}
				return r
			}),
			row("2.1.3.3-13", "the MM has the priority that Importance or else X-Priority gives", mapsPriority),
			row("2.1.3.3-14", "the MM asks for a read report just if the mail asked for an MDN", func(e *event) result {
				yes, _ := mms.ReadReport.Get(e.PDU)
				return rules.Wrong(e.PDUField(mms.ReadReport.Field())).Unless(yes == source(e).Has(mm3.NotificationTo.Name()),
					"%s, for %s", flow.Describe(e.PDU, mms.ReadReport.Field()), shown(e.MM.Origin, mm3.NotificationTo.Name()))
			}),
			row("2.1.3.3-15", "the MM has the mail's subject", func(e *event) result {
				if want, given := mm4.Subject.Get(source(e)); given {
					return rules.Changed(e.PDUField(mms.Subject.Field()), want).Unless(sameText(value(e.PDU, "Subject"), want), "%s, for %q", flow.Describe(e.PDU, mms.Subject.Field()), want)
				}
				return result{}
			}),
			row("2.1.3.3-16", "the MM is from whoever resent the mail last, and lists the earlier sendings", mapsResending)))
}

func source(e *event) *mm4.Mail { return e.MM.Origin.Letter.Mail }

func expiresBy(mode string) func(*event) result {
	return func(e *event) result {
		envelope := e.MM.Origin.Envelope
		expiry, stated := mms.Expiry.Get(e.PDU)
		if envelope.ByMode != mode || !stated {
			return result{}
		}
		want, got := e.MM.Origin.At.Add(time.Duration(envelope.By)*time.Second), expiry.Resolve(e.At)
		if mode == mm3.ByReturn && got.Before(want.Add(-flow.ClockSkew)) {
			return rules.Note("the relay keeps the MM for less time than the sender asked")
		}
		return rules.Wrong(e.PDUField(mms.Expiry.Field())).Unless(flow.Near(got, want) == (mode == mm3.ByReturn), "%s, for%s", flow.Describe(e.PDU, mms.Expiry.Field()), envelope.OfMail())
	}
}

// keepsSigned doubts a part that has gone into the form of WSP, from which a UA cannot get back the headers that were signed.
func keepsSigned(e *event) result {
	whole, _ := source(e).Content()
	if len(whole.Parts) == 0 {
		return result{}
	}
	if bytes.Contains(e.PDU.Body, whole.Parts[0].Bytes()) {
		return rules.OK()
	}
	altered := rules.Changed(e.InPDU(e.PDU.BodyField()), "")
	for _, leaf := range whole.Parts[0].Leaves() {
		if !bytes.Contains(e.PDU.Body, leaf.Data) {
			return altered.Breach("the signed %s with other bytes", leaf.Type().Media)
		}
	}
	return altered.Doubt("the signed content without its MIME headers, which the signature also covers")
}

func messageID(pdu *mms.PDU) string { return strings.Trim(value(pdu, "Message-ID"), "<>") }

// keepsID takes the id of any sending. Which is right is for the row on resending to say.
func keepsID(e *event) result {
	original, given := mm4.MailID.Get(source(e))
	if !given {
		return result{}
	}
	return rules.Changed(e.PDUField(mms.MessageID.Field()), e.MM.ID).Unless(messageID(e.PDU) == original || messageID(e.PDU) == e.MM.ID, "%s, for <%s>", flow.Describe(e.PDU, mms.MessageID.Field()), e.MM.ID)
}

func createsID(e *event) result {
	id := messageID(e.PDU)
	switch {
	case e.MM.ID != "":
		return result{}
	case id == "":
		return rules.Malformed(e.PDUField(mms.MessageID.Field())).Breach("no Message-ID")
	}
	reused := e.Last(func(r *event) bool { return r.Delivers() && r.MM != e.MM && messageID(r.PDU) == id })
	return rules.Wrong(e.PDUField(mms.MessageID.Field())).Unless(reused == nil, "the Message-ID %s, which an earlier MM has", id)
}

func keepsRecipients(e *event) result {
	if !e.PDU.Has(mms.To.Field()) && !e.PDU.Has(mms.Cc.Field()) {
		return rules.NotUsed("the retrieved MM has no To or Cc, which are optional on MM1")
	}
	kept := func(to, cc mm4.AddressKey) (r result) {
		for _, pair := range []struct {
			mail mm4.AddressKey
			mms  mms.TextKey
		}{{to, mms.To}, {cc, mms.Cc}} {
			var got []string
			for _, text := range pair.mms.All(e.PDU) {
				got = append(got, text, mm4.AddressOf(text, "").Mailbox())
			}
			top, _ := source(e).Find(pair.mail.Name())
			for _, want := range mm4.ParseAddresses(top.Value) {
				named := slices.ContainsFunc(got, func(address string) bool { return same(e, want.Mailbox(), address) })
				r = rules.Worst(r, rules.Changed(e.PDUField(pair.mms.Field()), want.Mailbox()).Unless(named, "no %s with %s", pair.mms.Field(), want.Mailbox()))
			}
		}
		return r
	}
	r := kept(mm4.To, mm4.Cc)
	if !r.Holds() && source(e).Has(mm3.ResentTo.Name()) {
		return kept(mm3.ResentTo, mm3.ResentCc)
	}
	return r
}

func addsNoBlind(e *event) (r result) {
	for _, user := range e.MM.Recipients {
		if len(e.MM.Recipients) == 1 || isAmong(user, disclosed(e.MM.Origin)) {
			continue
		}
		switch place, field := e.PDUShowing(user); {
		case place != "" && user.Is(e.User.Public):
			r = rules.Worst(r, rules.Forbidden(field).Doubt("%s, in that recipient's own copy", place))
		default:
			r = rules.Worst(r, rules.Forbidden(field).Unless(place == "", "%s", place))
		}
	}
	return r
}

func mapsPriority(e *event) result {
	name := mm3.Importance.Name()
	if !source(e).Has(name) {
		name = mm3.XPriority.Name()
	}
	h, _ := source(e).Find(name)
	first, _, _ := strings.Cut(strings.ToLower(h.Value), " ")
	want, known := map[string]string{"high": "High", "1": "High", "2": "High", "normal": "", "3": "", "low": "Low", "4": "Low", "5": "Low"}[first]
	if !known {
		return result{}
	}
	got := value(e.PDU, mms.Priority.Field().String())
	if want == "" && got == mms.PriorityNormal.String() {
		return rules.Note("the normal priority is spelt out, as MM1 allows")
	}
	return rules.Changed(e.PDUField(mms.Priority.Field()), h.Value).Unless(got == want, "%s, for %s", flow.Describe(e.PDU, mms.Priority.Field()), shown(e.MM.Origin, name))
}

func mapsResending(e *event) result {
	sendings := mm3.Sendings(source(e))
	last := len(sendings) - 1
	if last == 0 {
		return result{}
	}
	date, _ := mms.Date.Get(e.PDU)
	names := func(s mm3.Sending, address string) bool {
		return same(e, s.From.Mailbox(), mm4.AddressOf(address, "").Mailbox())
	}
	r := rules.Worst(
		rules.Changed(e.PDUField(mms.From.Field()), sendings[last].From.String()).Unless(names(sendings[last], value(e.PDU, "From")), "%s, for %s", flow.Describe(e.PDU, mms.From.Field()), sendings[last].From),
		rules.Changed(e.PDUField(mms.Date.Field()), mms.TimestampOf(sendings[last].Date).String()).Unless(flow.Near(date, sendings[last].Date), "%s, for %s", flow.Describe(e.PDU, mms.Date.Field()), mms.TimestampOf(sendings[last].Date)),
		rules.Changed(e.PDUField(mms.MessageID.Field()), e.MM.ID).Unless(messageID(e.PDU) == e.MM.ID, "%s, for <%s>", flow.Describe(e.PDU, mms.MessageID.Field()), e.MM.ID))
	for i, s := range sendings[:last] {
		by := slices.ContainsFunc(mms.PreviouslySentBy.All(e.PDU), func(by mms.SentBy) bool { return by.Count == uint64(i) && names(s, by.Address.String()) })
		on := slices.ContainsFunc(mms.PreviouslySentDate.All(e.PDU), func(on mms.SentDate) bool { return on.Count == uint64(i) && flow.Near(on.Date.Time(), s.Date) })
		lacking := mms.PreviouslySentBy.Field()
		if by {
			lacking = mms.PreviouslySentDate.Field()
		}
		r = rules.Worst(r, rules.Changed(e.PDUField(lacking), "").Unless(by && on, "no entry %d for %s on %s", i, s.From, mms.TimestampOf(s.Date)))
	}
	return r
}
