// Package mm1sip holds the rules of 3GPP2 X.S0016-312. docs/readings-sip.md gives the reading that each follows.
package mm1sip

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mmsstatus"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Kind is the part that a request plays in the spec's flows. It is read from the context where it can be,
// so that a message with one wrong field is still held to its own table.
type Kind int

// The kinds.
const (
	Other Kind = iota
	Register
	Deregister
	ThirdPartyRegister
	ThirdPartyDeregister
	StatusRegistered
	StatusDenied
	StatusTerminated
	Message // any other MESSAGE
)

// An Event is a record with its place in the flows.
type Event struct {
	*trace.Record
	SIP     *sip.Message // nil unless the record is that
	Kind    Kind
	Request *Event // of a response, if it was seen
	User    profile.User
	Status  mmsstatus.Body // of a status MESSAGE, unless it is encrypted

	profile    *profile.Profile
	tracker    *Tracker
	state      *userState // as it was before this event; valid only while the rules run
	sameBranch *Event     // of a request: an earlier one that went the same way
	follows    *Event     // of a third-party REGISTER: the UA's last REGISTER before it
	cause      *grant     // of a third-party REGISTER
}

// Is reports whether the event is a request of one of the kinds.
func (e *Event) Is(kinds ...Kind) bool { return slices.Contains(kinds, e.Kind) }

// Answers reports whether the event is a final response to a request of one of the kinds.
func (e *Event) Answers(kinds ...Kind) bool {
	return e.Request != nil && e.SIP.IsFinal() && e.Request.Is(kinds...)
}

// Name says what the event is, for a finding.
func (e *Event) Name() string {
	if e.SIP == nil {
		return "what is not SIP"
	}
	return e.SIP.StartLine()
}

// FromSUT reports whether the system under test sent it.
func (e *Event) FromSUT() bool { return e.From.Role == e.profile.Role }

type (
	rule   = rules.Rule[*Event]
	result = rules.Result
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*Event] {
	return slices.Concat(formRules(), registerRules(), registrarRules(), thirdPartyRules(),
		statusRules(), routeRules(), digestRules(), securityRules())
}

func is(kinds ...Kind) func(*Event) bool { return func(e *Event) bool { return e.Is(kinds...) } }

// accepts matches a 2xx to a request of one of the kinds.
func accepts(kinds ...Kind) func(*Event) bool {
	return func(e *Event) bool { return e.Answers(kinds...) && e.SIP.IsSuccess() }
}

func isRequest(method string) func(*Event) bool {
	return func(e *Event) bool { return e.SIP != nil && e.SIP.IsRequest(method) }
}

func isResponseTo(method string) func(*Event) bool {
	return func(e *Event) bool {
		return e.Request != nil && e.Request.SIP.Method == method || e.answersUnseen(method)
	}
}

// answersUnseen reports whether the event is a saved response, whose CSeq is all that is known of its request.
func (e *Event) answersUnseen(method string) bool {
	return e.Lacks(trace.Context) && e.SIP != nil && e.SIP.Answers(method)
}

// uriIn returns the URI in a header, or the Request-URI.
func (e *Event) uriIn(field string) (sip.URI, bool) {
	if field == requestURI {
		return e.SIP.RequestURI(), true
	}
	return e.SIP.AddressURI(field), e.SIP.Has(field)
}

func (e *Event) fieldOf(name string) fault.Field {
	if name == requestURI {
		return e.SIP.URIField()
	}
	return e.SIP.Field(name)
}

const requestURI = "Request-URI"
