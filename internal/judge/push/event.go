// Package push holds the rules of OMA SIP Push. docs/push.md gives the reading that each follows.
package push

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// An Event is a record of push traffic, in any protocol, with what came before it.
type Event struct {
	*trace.Record
	Profile *profile.Profile

	// The record as it was read. All are nil for garbage.
	SIP  *sip.Message
	HTTP *httpmsg.Message
	MSRP *msrp.Frame

	User profile.User // whose receiver it concerns
	// Request is what a SIP or HTTP response answers, and Final the first final response to a request, once seen.
	Request, Final *Event

	tracker *Tracker
	index   int
}

type (
	rule   = rules.Rule[*Event]
	result = rules.Result
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*Event] {
	return slices.Concat(
		formRules(), pageRules(), registerRules(), securityRules(),
	)
}

// Name says what the event is, for a finding.
func (e *Event) Name() string {
	switch {
	case e.SIP != nil:
		return e.SIP.StartLine()
	case e.HTTP != nil:
		return e.HTTP.StartLine()
	}
	return "a record of " + string(e.Protocol)
}

// StartField returns the line that Name quotes, or all of a message that could not be read.
func (e *Event) StartField() fault.Field {
	switch {
	case e.SIP != nil:
		return e.SIP.StartField()
	case e.HTTP != nil:
		return e.HTTP.StartField()
	case e.MSRP != nil:
		return e.MSRP.StartField()
	}
	return e.Whole()
}

// FromSUT reports whether the system under test sent it.
func (e *Event) FromSUT() bool { return e.From.Role == e.Profile.Role }

// Is reports whether the event is a SIP request with the method.
func (e *Event) Is(method string) bool { return e.SIP != nil && e.SIP.IsRequest(method) }

// Answers reports whether the event is a final response to a SIP request with the method.
func (e *Event) Answers(method string) bool {
	return e.SIP != nil && e.SIP.IsFinal() && (e.Request != nil && e.Request.Is(method) || e.Lacks(trace.Context) && e.SIP.Answers(method))
}

// Accepts reports whether the event is a 2xx to a request with the method.
func (e *Event) Accepts(method string) bool { return e.Answers(method) && e.SIP.IsSuccess() }

// Before returns the latest matching event about the same user that came before this one, or nil.
func (e *Event) Before(match func(*Event) bool) *Event {
	for _, earlier := range slices.Backward(e.tracker.Events[:e.index]) {
		if earlier.User.Is(e.User.Public) && match(earlier) {
			return earlier
		}
	}
	return nil
}

// Order returns the latest call of a hook for the user that came before this event, or nil.
func (e *Event) Order(action hook.Action) *hook.Request {
	if call := e.Before(func(c *Event) bool { return c.Kind == trace.HookCalled && c.Hook().Action == action }); call != nil {
		return &call.Call.Request
	}
	return nil
}

func sends(role catalog.Role, method string) func(*Event) bool {
	return func(e *Event) bool { return e.From.Role == role && e.Is(method) }
}
