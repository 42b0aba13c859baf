package mm1

import (
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// headers returns what an event says of its MM in the form of MM1, also if it is a mail.
func headers(e *event) *mms.PDU {
	if e.IsMail() {
		return interwork.FromMail(e.Mail).Headers
	}
	return e.PDU
}

// value returns a header's text, or "" if there is none.
func value(pdu *mms.PDU, field mms.Field) string {
	if h, found := pdu.Find(field.String()); found {
		return strings.TrimSpace(h.Text())
	}
	return ""
}

// fieldOf returns the header that one of headers stands for.
func fieldOf(e *event, field mms.Field) fault.Field {
	switch {
	case !e.IsMail():
		return e.PDUField(field)
	case field == mms.ReadReport.Field():
		return e.Mail.Field(mm4.ReadReply.Name())
	case field == mms.PreviouslySentDate.Field():
		return e.Mail.Field(mm4.PreviouslySentDate.Name())
	}
	return e.Mail.Field(field.String())
}

func present(e *event, field mms.Field) result {
	return rules.Malformed(fieldOf(e, field)).Unless(value(headers(e), field) != "", "no %s", field)
}

// isDefault reports whether a header's value is what its absence stands for.
func isDefault(field mms.Field, text string) bool {
	return field == mms.MessageClass.Field() && strings.EqualFold(text, mms.ClassPersonal.String()) ||
		field == mms.Priority.Field() && text == mms.PriorityNormal.String()
}

// hop says between which interfaces an MM has changed, so that a finding names the hop.
func hop(e *event) string {
	name := map[bool]string{false: "MM1", true: "MM4"}
	if e.MM.IsFromVASP() {
		return "from MM7 to " + name[e.IsMail()]
	}
	return "from " + name[e.MM.Origin.IsMail()] + " to " + name[e.IsMail()]
}

func changed(e *event, field mms.Field) result {
	return rules.Changed(fieldOf(e, field), value(e.MM.Headers, field)).Breach("%s, where the MM had %s (%s)", flow.Describe(headers(e), field), flow.Describe(e.MM.Headers, field), hop(e))
}

// keeps compares a header with the one that the MM came with, if it had one.
func keeps(field mms.Field) func(*event) result {
	return func(e *event) result {
		switch want, got := value(e.MM.Headers, field), value(headers(e), field); {
		case want == "":
			return result{}
		case got == want, field == mms.MessageClass.Field() && strings.EqualFold(got, want):
			return rules.OK()
		case got == "" && isDefault(field, want):
			return rules.Note("%s is left out where it has its default value", field)
		}
		return changed(e, field)
	}
}

// ifUsed judges an optional header only where it is there.
func ifUsed(field mms.Field, check func(*event) result) func(*event) result {
	return func(e *event) result {
		if !headers(e).Has(field) {
			return rules.NotUsed("%s has no %s", e.Name(), field)
		}
		return check(e)
	}
}

// names is OK if an address header is the user's.
func names(e *event, field mms.Field, user profile.User) result {
	pdu := headers(e)
	return rules.Wrong(fieldOf(e, field)).Due(user.Address()).Unless(user.Has(value(pdu, field)), "%s, for %s", flow.Describe(pdu, field), user.Address())
}

func namesSender(e *event) result { return names(e, mms.From.Field(), e.MM.Sender) }

// dated is OK if Date is one of the times, as far as clocks agree.
func dated(e *event, times ...time.Time) result {
	pdu := headers(e)
	date, stated := mms.Date.Get(pdu)
	return rules.Wrong(fieldOf(e, mms.Date.Field())).Unless(stated && flow.Near(date, times...), "%s, for %s", flow.Describe(pdu, mms.Date.Field()), mms.TimestampOf(times[0]))
}

// unasked is broken by a report request that the sender did not make.
func unasked(report mms.BoolKey) func(*event) result {
	return func(e *event) result {
		if yes, _ := report.Get(headers(e)); yes && !e.MM.Asks(report) {
			return changed(e, report.Field())
		}
		return rules.OK()
	}
}

// echoes is OK if a PDU has the transaction id of the one that it answers.
func echoes(e *event) result {
	if e.Cause == nil || e.Cause.PDU == nil || !e.Cause.PDU.Has(mms.TransactionID.Field()) {
		return result{}
	}
	want, _ := mms.TransactionID.Get(e.Cause.PDU)
	got, _ := mms.TransactionID.Get(e.PDU)
	return rules.Wrong(e.PDUField(mms.TransactionID.Field())).Due(want).Unless(got == want, "%s, for %s", flow.Describe(e.PDU, mms.TransactionID.Field()), want)
}

// wasForwarded reports whether a UA has forwarded the MM, at this relay or at another.
func wasForwarded(m *flow.MM) bool { return m.Forwards > 0 || m.Origin.Is(mms.ForwardReq) }

// madeHere reports whether the MM stems from a forward request to this relay. What it keeps of its original is for 7.1.4 to judge.
func madeHere(m *flow.MM) bool { return m.Origin.Is(mms.ForwardReq) }
