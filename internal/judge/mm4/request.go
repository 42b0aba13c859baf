package mm4

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

// requestRules judge what the relay itself puts into an MM4_forward.REQ.
func requestRules() []rule {
	return []rule{
		row("1.4-1", "the MM4_forward.REQ has X-Mms-3GPP-MMS-Version", has(mm4.MMSVersion)),
		row("1.4-2", "the MM4_forward.REQ has X-Mms-Message-Type", has(mm4.MessageType)),
		row("1.4-3", "the MM4_forward.REQ has X-Mms-Transaction-ID", has(mm4.TransactionID)),
		row("1.4-4", "the MM4_forward.REQ has X-Mms-Message-ID", identifiesMM),
		row("1.4-9", "the MM4_forward.REQ has the time of the submission or forward in Date", isDated),
		row("1.3-6", "the MM4_forward.REQ has an X-Mms-Message-ID that no other MM has", hasOwnMessageID),
		row("1.3-7", "the MM4_forward.REQ asks for a response with X-Mms-Ack-Request: Yes", func(e *event) result {
			if !AsksForResponse(e) {
				return noResponseAsked()
			}
			return rules.OK()
		}),
		row("1.3-9", "the MM4_forward.REQ has an X-Mms-Transaction-ID that no other open request has", hasOwnTransaction),
		row("4.2-1", "the MM4_forward.REQ has a Message-ID header", has(mm4.MailID)),
		row("4.2-4", "the MM4_forward.REQ has a Sender header", has(mm4.Sender)),
		row("4.2-5", "the Sender of the MM4_forward.REQ is the address in MAIL FROM", senderIsPath),
		row("4.2-6", "the MM4_forward.REQ gives a mailbox for the response in X-Mms-Originator-System", givesSystem),
		row("4.3-4", "the X-Mms-Originator-System of the MM4_forward.REQ is no subscriber's address", func(e *event) result {
			if r := givesSystem(e); r.Outcome == rules.Unused {
				return r
			} else if r.Outcome != rules.Met {
				return blocked("4.2-6", "%s", r.Found)
			}
			return isSystem(e, e, mm4.OriginatorSystem)
		}),
	}
}

func noResponseAsked() result { return rules.NotUsed("the relay asks for no MM4_forward.RES") }

func identifiesMM(e *event) result {
	id, _ := mm4.MessageID.Get(e.Mail)
	if id != "" && e.MM != nil && e.MM.ID != "" && e.MM.ID != id {
		return rules.Note("the MM has one id on MM1 and another on MM4")
	}
	return rules.Malformed(field(e, mm4.MessageID)).Unless(id != "", "%s", shown(e, mm4.MessageID))
}

func isDated(e *event) result {
	date, readable := mm4.Date.Get(e.Mail)
	if !readable || e.MM == nil {
		return e.Partly(rules.Malformed(field(e, mm4.Date)).Unless(readable, "%s", shown(e, mm4.Date)))
	}
	return rules.Wrong(field(e, mm4.Date)).Unless(flow.Near(date, e.MM.Times()...), "%s, for an MM of %s", shown(e, mm4.Date), mm4.Date.Of(e.MM.Times()[0]).Value)
}

// otherRequest matches the requests that the relay has sent for other MMs than that of e.
func otherRequest(e *event) func(*event) bool {
	return func(r *event) bool {
		return r.FromSUT() && r.IsMail(mm4.ForwardReq) && e.MM != nil && r.MM != nil && r.MM != e.MM
	}
}

// differs is OK if there are earlier mails to compare with, and none of them has the id that e has.
func differs(e *event, k interface {
	key
	Get(*mm4.Mail) (string, bool)
}, other func(*event) bool, presence string) result {
	id, _ := k.Get(e.Mail)
	switch {
	case e.Last(other) == nil:
		return result{}
	case id == "":
		return blocked(presence, "%s", shown(e, k))
	}
	twin := e.Last(func(r *event) bool {
		if !other(r) {
			return false
		}
		theirs, _ := k.Get(r.Mail)
		return theirs == id
	})
	if twin != nil {
		return rules.Wrong(field(e, k)).Breach("%s, which the mail in record %d has too", shown(e, k), twin.Seq)
	}
	return rules.OK()
}

func hasOwnMessageID(e *event) result { return differs(e, mm4.MessageID, otherRequest(e), "1.4-4") }

func hasOwnTransaction(e *event) result {
	if !AsksForResponse(e) {
		return noResponseAsked()
	}
	return differs(e, mm4.TransactionID, func(r *event) bool {
		return otherRequest(e)(r) && AsksForResponse(r) && e.Last(func(response *event) bool { return response.IsMail() && response.Cause == r }) == nil
	}, "1.4-3")
}

func sameMailbox(a mm4.Address, path string) bool {
	return strings.EqualFold(a.Mailbox(), mm4.AddressOf(path, "").Mailbox())
}

func senderIsPath(e *event) result {
	sender, stated := mm4.Sender.Get(e.Mail)
	switch {
	case len(e.Envelope.To) == 0:
		return result{}
	case !stated:
		return blocked("4.2-4", "%s", shown(e, mm4.Sender))
	}
	return rules.Wrong(field(e, mm4.Sender)).Due(e.Envelope.From).Unless(sameMailbox(sender, e.Envelope.From), "%s, after MAIL FROM:<%s>", shown(e, mm4.Sender), e.Envelope.From)
}

func givesSystem(e *event) result {
	switch {
	case isSound(e.Mail, mm4.OriginatorSystem):
		return rules.OK()
	case AsksForResponse(e):
		return rules.Malformed(field(e, mm4.OriginatorSystem)).Breach("%s", shown(e, mm4.OriginatorSystem))
	case e.Mail.Has(mm4.OriginatorSystem.Name()):
		return rules.Malformed(field(e, mm4.OriginatorSystem)).Doubt("%s", shown(e, mm4.OriginatorSystem))
	}
	return noResponseAsked()
}

// isSystem is OK if a header of e names neither a phone nor anyone whom the request is from or for.
func isSystem(e, request *event, k mm4.AddressKey) result {
	address, _ := k.Get(e.Mail)
	personal := strings.Contains(strings.ToUpper(address.Local), "/TYPE=")
	if request != nil {
		parties := slices.Concat(mm4.From.All(request.Mail), mm4.To.All(request.Mail), mm4.Cc.All(request.Mail))
		personal = personal || slices.ContainsFunc(parties, func(party mm4.Address) bool { return e.UserAt(party.Mailbox()).Has(address.Mailbox()) })
	}
	return rules.Wrong(field(e, k)).Unless(!personal, "%s", shown(e, k))
}
