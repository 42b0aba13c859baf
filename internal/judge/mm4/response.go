package mm4

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// responseRules judge the relay as the recipient of an MM.
func responseRules() []rule {
	return append(rules.When(flow.Mailed(mm4.ForwardRes),
		row("1.4-21", "the MM4_forward.RES has X-Mms-3GPP-MMS-Version", has(mm4.MMSVersion)),
		row("1.4-22", "the MM4_forward.RES has X-Mms-Message-Type", has(mm4.MessageType)),
		row("1.4-23", "the MM4_forward.RES repeats the request's X-Mms-Transaction-ID", repeats(mm4.TransactionID)),
		row("1.4-24", "the MM4_forward.RES repeats the request's X-Mms-Message-ID", repeats(mm4.MessageID)),
		row("4.2-7", "the RCPT TO of the MM4_forward.RES is the request's X-Mms-Originator-System", toSystem(func(e *event, system mm4.Address) result {
			if len(e.Envelope.To) == 0 {
				return result{}
			}
			return rules.Wrong(e.Envelope.RecipientsField()).Due(system.Mailbox()).Unless(slices.ContainsFunc(e.Envelope.To, func(path string) bool { return sameMailbox(system, path) }),
				"RCPT TO:<%s>, where the request gave %s", strings.Join(e.Envelope.To, ">, <"), system)
		})),
		row("4.3-1", "the To of the MM4_forward.RES is the request's X-Mms-Originator-System", toSystem(func(e *event, system mm4.Address) result {
			return rules.Wrong(field(e, mm4.To)).Due(system.Mailbox()).Unless(slices.ContainsFunc(mm4.To.All(e.Mail), func(to mm4.Address) bool { return sameMailbox(system, to.Mailbox()) }),
				"%s, where the request gave %s", shown(e, mm4.To), system)
		})),
		row("4.3-2", "the MM4_forward.RES has a Sender header", has(mm4.Sender)),
		row("4.3-3", "the MM4_forward.RES is from a system address", isFromSystem),
		row("4.3-5", "the MM4_forward.RES has a Message-ID header that no other mail has", func(e *event) result {
			return e.Partly(rules.Worst(has(mm4.MailID)(e), differs(e, mm4.MailID, otherMail(e), "4.3-5")))
		}),
		row("4.3-6", "the MM4_forward.RES has a Date header", has(mm4.Date)),
	),
		row("1.4-25", "the MM4_forward.RES has X-Mms-Request-Status-Code, and Ok for an MM that is delivered", statusIsTrue),
		row("4.2-3", "the retrieved MM is not identified by the mail's Message-ID header", keepsIdentity),
	)
}

func repeats(k mm4.IDKey) func(*event) result {
	return func(e *event) result {
		if e.Cause == nil {
			return e.Partly(has(k)(e))
		}
		want, asked := k.Get(e.Cause.Mail)
		if !asked {
			return result{}
		}
		got, _ := k.Get(e.Mail)
		return rules.Wrong(field(e, k)).Due(want).Unless(got == want, "%s, where the request had %q", shown(e, k), want)
	}
}

// toSystem judges where a response goes only if the request gave a proper mailbox for it.
func toSystem(check func(*event, mm4.Address) result) func(*event) result {
	return func(e *event) result {
		if e.Cause == nil || !isSound(e.Cause.Mail, mm4.OriginatorSystem) {
			return result{}
		}
		system, _ := mm4.OriginatorSystem.Get(e.Cause.Mail)
		return check(e, system)
	}
}

func isFromSystem(e *event) result {
	var results []result
	for _, k := range []mm4.AddressKey{mm4.Sender, mm4.From} {
		if e.Mail.Has(k.Name()) {
			results = append(results, isSystem(e, e.Cause, k))
		}
	}
	if len(results) == 0 {
		return blocked("4.3-2", "%s", shown(e, mm4.Sender))
	}
	return e.Partly(rules.Worst(results...))
}

// statusIsTrue looks at the response and at the notification, as either may come first.
// With several recipients, an error may be about some of them.
func statusIsTrue(e *event) result {
	lone := e.MM != nil && e.MM.Origin.IsMail() && len(e.MM.Recipients) == 1
	refuses := func(response *event) bool {
		status, readable := mm4.RequestStatus.Get(response.Mail)
		return readable && status != mm4.OK
	}
	switch {
	case e.IsMail(mm4.ForwardRes) && lone && len(e.MM.Deliveries) > 0 && refuses(e):
		return rules.Wrong(field(e, mm4.RequestStatus)).Breach("%s, for an MM of which its recipient has been notified", shown(e, mm4.RequestStatus))
	case e.IsMail(mm4.ForwardRes):
		return e.Partly(has(mm4.RequestStatus)(e))
	case e.Is(mms.NotificationInd) && lone && e.MM.Confirmation.IsMail() && refuses(e.MM.Confirmation):
		return rules.Unexpected().Breach("a notification after %s", shown(e.MM.Confirmation, mm4.RequestStatus))
	}
	return result{}
}

func keepsIdentity(e *event) result {
	if !e.Delivers() || e.MM == nil || !e.MM.Origin.IsMail() {
		return result{}
	}
	got, stated := mms.MessageID.Get(e.PDU)
	mailID, _ := mm4.MailID.Get(e.MM.Origin.Mail)
	switch {
	case !stated:
		return rules.Unclear("the MM came without a Message ID").Because("MMS-8.1.5.4-2")
	case got == e.MM.ID:
		return rules.OK()
	case mailID != "" && strings.Contains(got, mailID):
		return rules.Changed(e.PDUField(mms.MessageID.Field()), e.MM.ID).Breach("the Message ID %q, where X-Mms-Message-ID was %q", got, e.MM.ID)
	}
	return rules.Note("the MM has one id on MM4 and another on MM1")
}
