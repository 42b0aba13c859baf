// Package mm4 holds the rules of TS 23.140 on MM4: 8.4. docs/readings-mm4.md says how they read what is unclear.
package mm4

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

type (
	event  = flow.Event
	result = rules.Result
	rule   = rules.Rule[*event]
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*flow.Event] {
	return slices.Concat(
		rules.When(flow.Mailed(mm4.ForwardReq), slices.Concat(requestRules(), addressRules(), elementRules(), contentRules())...),
		rules.When(isForwarded, historyRules()...),
		responseRules(), reportRules(), formRules(),
	)
}

// row makes a rule for a requirement, given without its family and "8.4.".
func row(id, says string, check func(*event) result) rule { return rules.New(full(id), says, check) }

func full(id string) string { return "MMS-8.4." + id }

// isMM4 leaves out bounces.
func isMM4(e *event) bool { return e.IsMail() && e.MailType != "" }

// A key is a header of package mm4.
type key interface{ Name() string }

const contentType mm4.TextKey = "Content-Type"

// blocked is the result of a check that another row's failure leaves nothing to judge.
func blocked(by, format string, args ...any) result {
	return rules.Unclear(format, args...).Because(full(by))
}

func has(k key) func(*event) result {
	return func(e *event) result { return rules.Missing(k.Name()).Unless(e.Mail.Has(k.Name()), "%s", shown(e, k)) }
}

func field(e *event, k key) fault.Field { return e.Mail.Field(k.Name()) }

// shown gives a header for a finding, or says that there is none.
func shown(e *event, k key) string {
	if h, found := e.Mail.Find(k.Name()); found {
		return e.Name() + " with " + h.Name + ": " + h.Value
	}
	return e.Name() + " with no " + k.Name()
}

// isSound reports whether a header is there and in its grammar.
func isSound(m *mm4.Mail, k key) bool {
	all := m.All(k.Name())
	return len(all) > 0 && !slices.ContainsFunc(all, func(h mm4.Header) bool { return h.Check() != nil })
}

// AsksForResponse reports whether a request has X-Mms-Ack-Request: Yes.
func AsksForResponse(e *flow.Event) bool {
	yes, _ := mm4.AckRequest.Get(e.Mail)
	return yes
}
