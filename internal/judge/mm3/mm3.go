// Package mm3 holds the rules of RFC 4356, and the one of TS 23.140 that holds for any mapping to Internet mail.
// docs/mm3.md lists the readings that they take.
package mm3

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

type (
	event  = flow.Event
	result = rules.Result
	rule   = rules.Rule[*event]
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*flow.Event] {
	return slices.Concat(formRules(), addressRules(), toMailRules(), toMMRules(), reportRules(), mdnRules(), returnRules())
}

// row makes a rule for a requirement, given without its family.
func row(id, says string, check func(*event) result) rule { return rules.New("MM3-"+id, says, check) }

func isMail(e *event) bool { return e.Letter != nil }

// standsForMM leaves out what a relay's own mail server may write, such as a bounce in plain text.
func standsForMM(e *event) bool { return e.IsLetter() && (e.MM != nil || e.Lacks(trace.Context)) }

func isPlaced(e *event) bool { return e.IsLetter() && e.MM != nil }

// onEnvelope leaves out a saved mail, which has none.
func onEnvelope(check func(*event) result) func(*event) result {
	return func(e *event) result {
		if e.Lacks(trace.Context) {
			return rules.Lacks("the envelope")
		}
		return check(e)
	}
}

// shown gives a mail's header for a finding, or says that there is none.
func shown(e *event, name string) string {
	if h, found := e.Letter.Find(name); found {
		return h.Name + ": " + h.Value
	}
	return "no " + name
}

// headerOf returns a header of the mail or, on MM1, of the PDU.
func headerOf(e *event, name string) fault.Field {
	if isMail(e) {
		return e.Letter.Field(name)
	}
	h, _ := e.PDU.Find(name)
	return e.InPDU(h.Place()).Named(name)
}

// mailboxes returns the addresses in all headers of the given names.
func mailboxes(m *mm4.Mail, keys ...mm4.AddressKey) []string {
	var all []string
	for _, key := range keys {
		for _, a := range key.All(m) {
			all = append(all, a.Mailbox())
		}
	}
	return all
}

// isAmong reports whether a user has one of the addresses.
func isAmong(user profile.User, addresses []string) bool {
	return slices.ContainsFunc(addresses, user.Has)
}

// same reports whether two addresses, of MMS or of mail, name one party.
func same(e *event, a, b string) bool { return strings.EqualFold(a, b) || e.UserAt(a).Has(b) }

// value returns a header's text, or "" if there is none.
func value(pdu *mms.PDU, name string) string {
	if h, found := pdu.Find(name); found {
		return strings.TrimSpace(h.Text())
	}
	return ""
}

// sameText lets folding change the spaces.
func sameText(a, b string) bool { return slices.Equal(strings.Fields(a), strings.Fields(b)) }

// Sparing keeps rules away from an MM that came as Internet mail, as TS 23.140 does not say what that must keep.
func Sparing(family []rules.Rule[*flow.Event]) []rules.Rule[*flow.Event] {
	return rules.When(func(e *event) bool { return !e.MM.IsFromInternet() }, family...)
}
