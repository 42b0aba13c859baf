// Package flow follows MMs through a trace, over any binding of MM1 and over MM4 and MM7, so that rules can compare
// what came out of the system under test (SUT) with what went in.
package flow

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// An Event is a record with its place in the life of an MM. A pointer is nil where that was not seen.
// Rules are called before the event has changed its MM or its delivery.
type Event struct {
	*trace.Record
	Profile *profile.Profile

	// The record as it was read. All are nil for garbage.
	SIP  *sip.Message
	HTTP *httpmsg.Message
	Mail *mm4.Mail
	MM7  *mm7.Message

	ToRelay bool         // it travels from a UA, or from the foreign relay, to the relay
	User    profile.User // whose UA is at one end
	Request *Event       // of a SIP or HTTP response, or of an SMTP reply

	Payload payload.Payload // of a SIP MESSAGE
	PDU     *mms.PDU
	Checks  mms.Checks
	// MailType is the type of a mail: the one that it states or, failing that, the one that its headers imply.
	MailType mm4.Type
	Letter   *Letter // of a mail on MM3
	// Content is what it holds of an MM. For a submission that refers to an upload, it is what was uploaded.
	Content *payload.Content

	// Cause is the PDU or mail that it answers or passes on.
	Cause    *Event
	MM       *MM
	Delivery *Delivery

	tracker       *Tracker
	pduAt, soapAt fault.Field // where the bytes lie that PDU and MM7 were read from
}

// FromSUT reports whether the system under test sent it.
func (e *Event) FromSUT() bool { return e.From.Role == e.Profile.Role }

// OnMM3 reports whether the event is between a relay and Internet mail.
func (e *Event) OnMM3() bool { return mailtrace.OnMM3(e.Record) }

// OnMM1OrMM4 leaves out the HTTP of MM7 and the mail of MM3.
func (e *Event) OnMM1OrMM4() bool { return !e.OnMM7() && !e.OnMM3() }

// Is reports whether the event carries a PDU of one of the types.
func (e *Event) Is(types ...mms.Type) bool {
	return e != nil && e.PDU != nil && slices.Contains(types, e.PDU.Type())
}

// IsMail reports whether the event is a mail of one of the types or, given none, any mail.
func (e *Event) IsMail(types ...mm4.Type) bool {
	return e != nil && e.Mail != nil && (len(types) == 0 || slices.Contains(types, e.MailType))
}

// IsHTTP reports whether the event is an HTTP request with the method.
func (e *Event) IsHTTP(method string) bool {
	return e != nil && e.HTTP != nil && e.HTTP.Method == method
}

// Status returns the code of a final SIP or HTTP response or of an SMTP reply, and else 0.
func (e *Event) Status() int {
	switch {
	case e.SIP != nil && e.SIP.IsFinal():
		return e.SIP.Status
	case e.HTTP != nil && e.HTTP.Status >= 200:
		return e.HTTP.Status
	}
	return e.Code
}

// IsSuccess reports whether Status is a 2xx.
func (e *Event) IsSuccess() bool { return e.Status()/100 == 2 }

// Delivers reports whether the event is a retrieve response that gives an MM, not an error.
func (e *Event) Delivers() bool {
	if !e.Is(mms.RetrieveConf) || e.Status() >= 300 {
		return false
	}
	status, stated := mms.RetrieveStatus.Get(e.PDU)
	// Some relays put the status of a submit response here.
	misplaced, isThere := mms.ResponseStatus.Get(e.PDU)
	return (!stated || status == mms.RetrieveOK) && (!isThere || misplaced == mms.ResponseOK)
}

// Accepts reports whether the event is a submit or forward response that takes the MM, for some recipient at least.
func (e *Event) Accepts() bool {
	if e.OnMM7() {
		return e.MM7.Succeeds()
	}
	if !e.Is(mms.SendConf, mms.ForwardConf) {
		return false
	}
	status, _ := mms.ResponseStatus.Get(e.PDU)
	return status == mms.ResponseOK || status == mms.ResponseTransientPartialSuccess
}

// Last returns the latest earlier event that matches, or nil.
func (e *Event) Last(match func(*Event) bool) *Event {
	for _, earlier := range slices.Backward(e.tracker.Events) {
		if earlier.Seq < e.Seq && match(earlier) {
			return earlier
		}
	}
	return nil
}

// Wish returns the latest earlier call of a hook with the action for the event's user.
func (e *Event) Wish(action hook.Action) (hook.Request, bool) {
	call := e.Last(func(c *Event) bool {
		return c.Kind == trace.HookCalled && c.Hook().Action == action && c.User.Is(e.User.Public)
	})
	if call == nil {
		return hook.Request{}, false
	}
	return call.Hook(), true
}

// Partly is the result of a rule that has judged a message's form, but had nothing to compare it with.
// In a run, a scenario supplies the comparison. A saved message has none, and must not pass on its form.
func (e *Event) Partly(r rules.Result) rules.Result {
	if (e.Lacks(trace.Context) || e.Frame > 0) && r.Outcome == rules.Met {
		return rules.Lacks("the exchange that the message is part of")
	}
	return r
}

// UserAt returns the user who has an address. For one that the scenario does not know, it makes one up.
func (e *Event) UserAt(address string) profile.User { return e.tracker.userAt(address) }

// Name says what the event is, for a finding.
func (e *Event) Name() string {
	switch {
	case e.PDU != nil:
		return "an " + e.PDU.Type().String()
	case e.Letter != nil:
		return e.Letter.name()
	case e.Mail != nil:
		return "an " + string(e.MailType)
	case e.OnMM7() && e.MM7 != nil:
		return "an MM7 " + e.MM7.Name()
	case e.SIP != nil:
		return e.SIP.StartLine()
	case e.HTTP != nil:
		return e.HTTP.StartLine()
	}
	return "what is not " + string(e.Protocol)
}

// Sent matches the events that carry a PDU of one of the types.
func Sent(types ...mms.Type) func(*Event) bool { return func(e *Event) bool { return e.Is(types...) } }

// Mailed matches the mails of one of the types or, given none, all mails.
func Mailed(types ...mm4.Type) func(*Event) bool {
	return func(e *Event) bool { return e.IsMail(types...) }
}

func towardsRelay(r *trace.Record) bool {
	return r.From.Role == catalog.UA || r.To.Role == catalog.Relay
}
