// Package session holds the rules of session-mode push: OMA SIP Push 7.3, and MSRP under it.
// docs/push-sessions.md gives the reading that each follows.
package session

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// An Event is a message of a session, with its place in it.
type Event struct {
	*push.Event
	SDP *sdp.Description // that it carries or is

	// Each of these is nil where the event belongs to none.
	Call     *Call
	Stream   *Stream
	Transfer *Transfer
	// Asked is the request that a response answers, and Answer the first final response to a request, once seen.
	Asked, Answer *Event

	// Within is set for a request within a dialog, and for its responses.
	Within bool
	target sip.URI // of such a request: the other side's latest Contact
	due    int64   // of a chunk: the position at which its message goes on
}

type (
	rule   = rules.Rule[*Event]
	result = rules.Result
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*Event] {
	return slices.Concat(inviteRules(), dialogRules(), answerRules(), sendRules(), receiveRules())
}

// Name says what the event is, for a finding.
func (e *Event) Name() string {
	if e.MSRP != nil {
		return e.MSRP.StartLine()
	}
	return e.Event.Name()
}

// IsFrame reports whether the event is an MSRP request with the method.
func (e *Event) IsFrame(method string) bool { return e.MSRP != nil && e.MSRP.Method == method }

// AnswersFrame reports whether the event is the response to an MSRP request with the method.
func (e *Event) AnswersFrame(method string) bool { return e.Asked != nil && e.Asked.IsFrame(method) }

// ReportsSuccess reports whether the event is a success REPORT.
func (e *Event) ReportsSuccess() bool { return e.IsFrame(msrp.REPORT) && e.MSRP.Reported() == 200 }

// IsRelayed reports whether the event is an MSRP request that has come through a relay.
func (e *Event) IsRelayed() bool { return e.MSRP != nil && len(e.MSRP.From()) > 1 }

// Invites reports whether the event is an INVITE that starts a session.
func (e *Event) Invites() bool { return e.Is(sip.INVITE) && !e.Within }

// Refreshes reports whether the event is a re-INVITE or an UPDATE.
func (e *Event) Refreshes() bool { return e.Within && (e.Is(sip.INVITE) || e.Is(sip.UPDATE)) }

// isBare reports whether the event is a session description that was saved without its message.
func (e *Event) isBare() bool { return e.Protocol == msrptrace.BareSDP }

func by(role catalog.Role, match func(*Event) bool) func(*Event) bool {
	return func(e *Event) bool { return e.From.Role == role && match(e) }
}

func wellFormed(e *Event) result {
	for _, problem := range e.SIP.Lint(e.IsStream()) {
		return rules.Like(problem).Breach("%s", problem.Text())
	}
	return rules.OK()
}

func hasContact(e *Event) result {
	contacts := e.SIP.Addresses("Contact")
	return rules.Wrong(e.SIP.Field("Contact")).Unless(len(contacts) == 1 && contacts[0].URI.IsSIP(), "Contact is %q, not one SIP URI", e.SIP.Get("Contact"))
}

// sameURI minds the one parameter that tells a GRUU from its user.
func sameURI(a, b sip.URI) bool {
	return a.Same(b) && a.Port == b.Port && a.Params.Has("gr") == b.Params.Has("gr") && a.Params.Get("gr") == b.Params.Get("gr")
}

func sameRoute(a, b []sip.Address) bool {
	return slices.EqualFunc(a, b, func(a, b sip.Address) bool { return sameURI(a.URI, b.URI) })
}
