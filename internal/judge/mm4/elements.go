package mm4

import (
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// elementRules compare the conditional elements of table 20 with what the sender asked for.
func elementRules() []rule {
	return rules.When(func(e *event) bool { return e.MM != nil },
		row("1.4-8", "the MM4_forward.REQ has the sender's message class",
			element[mms.Class]{mms.MessageClass.Get, mm4.MessageClass, mms.ClassPersonal, "4.8-9"}.isKept),
		row("1.4-12", "the MM4_forward.REQ has the sender's priority",
			element[mms.PriorityLevel]{mms.Priority.Get, mm4.Priority, mms.PriorityNormal, "4.8-12"}.isKept),
		row("1.4-11", "the MM4_forward.REQ has the sender's request for a delivery report",
			element[bool]{mms.DeliveryReport.Get, mm4.DeliveryReport, false, "4.8-11"}.isPassedOn),
		row("1.4-14", "the MM4_forward.REQ has the sender's request for a read-reply report",
			element[bool]{mms.ReadReport.Get, mm4.ReadReply, false, "4.8-14"}.isPassedOn),
		row("1.4-13", "the MM4_forward.REQ has the sender's request to be hidden",
			element[mms.Visibility]{mms.SenderVisibility.Get, mm4.SenderVisibility, mms.Show, "4.8-13"}.isPassedOn),
		row("1.4-10", "the MM4_forward.REQ has the sender's time of expiry", keepsExpiry),
		row("1.4-15", "the MM4_forward.REQ has the sender's subject", keepsSubject),
		row("1.3-5", "the MM4_forward.REQ has each further qualifier of the MM", keepsQualifiers),
	)
}

// An element has the same values on MM1 and MM4.
type element[V comparable] struct {
	submitted func(*mms.PDU) (V, bool)
	header    interface {
		key
		Of(V) mm4.Header
		Get(*mm4.Mail) (V, bool)
	}
	neutral V      // what its absence means
	grammar string // the row that an unreadable value fails
}

// isKept judges an element that the mail must have whenever the sender gave it.
func (el element[V]) isKept(e *event) result {
	want, given := el.submitted(e.MM.Headers)
	if !given {
		return el.isNotInvented(e)
	}
	got, readable := el.header.Get(e.Mail)
	switch present := e.Mail.Has(el.header.Name()); {
	case readable && got == want:
		return rules.OK()
	case present && !readable, present && !isSound(e.Mail, el.header):
		return blocked(el.grammar, "%s", shown(e, el.header))
	case !present && want == el.neutral:
		return rules.Changed(field(e, el.header), el.header.Of(want).Value).Doubt("%s, though the sender gave the default, %s", shown(e, el.header), el.header.Of(want).Value)
	}
	return rules.Changed(field(e, el.header), el.header.Of(want).Value).Breach("%s, where the sender gave %s", shown(e, el.header), el.header.Of(want).Value)
}

// isPassedOn judges a request, which the mail must have only if the sender made it.
func (el element[V]) isPassedOn(e *event) result {
	if want, given := el.submitted(e.MM.Headers); !given || want == el.neutral {
		return el.isNotInvented(e)
	}
	return el.isKept(e)
}

// isNotInvented leaves what a forwarded MM inherits to the rows of 7.1.4.
func (el element[V]) isNotInvented(e *event) result {
	if got, _ := el.header.Get(e.Mail); isSound(e.Mail, el.header) && got != el.neutral && e.MM.Original == nil {
		return rules.Changed(field(e, el.header), "").Doubt("%s, which the sender did not ask for", shown(e, el.header))
	}
	return result{}
}

func keepsExpiry(e *event) result {
	asked, given := mms.Expiry.Get(e.MM.Headers)
	stated, readable := mm4.Expiry.Get(e.Mail)
	switch {
	case !given:
		return result{}
	case !e.Mail.Has(mm4.Expiry.Name()):
		return rules.Changed(field(e, mm4.Expiry), asked.String()).Breach("%s", shown(e, mm4.Expiry))
	case !readable:
		return blocked("4.8-10", "%s", shown(e, mm4.Expiry))
	}
	// Seconds may count from the submission or from the sending, and a submission's from its own Date.
	want, got := asked.Resolve(e.MM.Origin.At), stated.Resolve(e.At)
	for _, start := range append(e.MM.Times(), e.MM.Origin.At) {
		if flow.Near(asked.Resolve(start), got, stated.Resolve(start)) {
			return rules.OK()
		}
	}
	if got.Before(want) {
		return rules.Changed(field(e, mm4.Expiry), asked.String()).Doubt("%s, which is %s earlier than the sender asked for", shown(e, mm4.Expiry), want.Sub(got).Round(time.Minute))
	}
	return rules.Changed(field(e, mm4.Expiry), asked.String()).Breach("%s, which is %s later than the sender asked for", shown(e, mm4.Expiry), got.Sub(want).Round(time.Minute))
}

// sameText lets white space change, as folding does.
func sameText(a, b string) bool {
	return strings.Join(strings.Fields(a), " ") == strings.Join(strings.Fields(b), " ")
}

func keepsSubject(e *event) result {
	want, _ := mms.Subject.Get(e.MM.Headers)
	if want == "" {
		return result{}
	}
	got, _ := mm4.Subject.Get(e.Mail)
	return rules.Changed(field(e, mm4.Subject), want).Unless(sameText(got, want), "%s, where the sender gave %q", shown(e, mm4.Subject), want)
}

func keepsQualifiers(e *event) result {
	var results []result
	for _, declared := range e.Profile.Parameters.Qualifiers {
		if sent, given := e.MM.Headers.Find(declared.Name()); given {
			k := mm4.TextKey(declared.Name())
			got, _ := k.Get(e.Mail)
			// MM4 has no grammar for these, so quotes and letter case are free.
			same := sameText(strings.ToLower(strings.Trim(got, `"`)), strings.ToLower(strings.Trim(sent.Text(), `"`)))
			results = append(results, rules.Changed(field(e, k), sent.Text()).Unless(same, "%s, where the sender gave %q", shown(e, k), sent.Text()))
		}
	}
	return rules.Worst(results...)
}
