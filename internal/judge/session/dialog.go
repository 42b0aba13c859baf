package session

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// dialogRules are those on what either side sends after the first INVITE.
func dialogRules() []rule {
	is := func(method string) func(*Event) bool { return func(e *Event) bool { return e.Is(method) } }
	within := func(e *Event) bool { return e.Within && e.SIP != nil && e.SIP.Method != "" }
	return slices.Concat(
		rules.When(by(catalog.PushSender, is(sip.ACK)),
			rules.New("PUSH-7.3.2.1-2", "its ACK is well-formed", withCall(validACK))),
		rules.When(by(catalog.PushSender, is(sip.CANCEL)),
			rules.New("PUSH-7.3.2.2-1", "its CANCEL matches the INVITE, and follows a provisional response", withCall(validCancel))),
		rules.When(by(catalog.PushSender, within),
			rules.New("PUSH-7.3.2.1-15", "it uses no method that the 200 left out of Allow", withCall(usesAllowed))),
		rules.When(by(catalog.PushSender, func(e *Event) bool { return within(e) && !e.Is(sip.BYE) }),
			rules.New("PUSH-7.3.2.1-16", "its requests within the session go to the Contact of the 200", withCall(targetsContact))),
		rules.When(by(catalog.PushSender, func(e *Event) bool { return within(e) && e.Is(sip.BYE) }),
			rules.New("PUSH-7.3.2.3-1", "its BYE is well-formed", validBye),
			rules.New("PUSH-7.3.2.3-2", "its BYE goes to the Contact of the 200", withCall(targetsContact)),
			rules.New("PUSH-7.3.2.3-3", "its BYE follows the recorded route", withCall(followsRoute))),
		rules.When(by(catalog.PushReceiver, within),
			rules.New("PUSH-7.3.1.1-3", "its requests within the session go to the Contact of the INVITE", withCall(targetsContact))),
		rules.When(by(catalog.PushReceiver, func(e *Event) bool { return e.Accepts(sip.BYE) }),
			rules.New("PUSH-7.3.1.2-1", "its 200 to a BYE is well-formed", echoes),
			rules.New("PUSH-7.3.1.2-2", "its 200 to a BYE has the Via path of the request", keepsVia)))
}

// withCall applies a check that needs the start of the session.
func withCall(check func(*Event) result) func(*Event) result {
	return func(e *Event) result {
		switch {
		case e.Lacks(trace.Context):
			return rules.Lacks("the start of its session")
		case e.Call == nil:
			return result{}
		}
		return check(e)
	}
}

// validACK looks at the form alone: whether it acknowledges the response is for the step that waits for it.
func validACK(e *Event) result {
	return rules.Worst(wellFormed(e), rules.Malformed(e.SIP.Field("To")).Unless(e.SIP.Tag("To") != "", "To has no tag"))
}

// Acknowledges reports whether the event is the ACK of a final response (RFC 3261 13.2.2.4, 17.1.1.3).
func (e *Event) Acknowledges(response *Event) bool {
	if !e.Is(sip.ACK) || e.Call != response.Call {
		return false
	}
	own, _ := e.SIP.CSeq()
	wanted, _ := response.SIP.CSeq()
	return own == wanted && (response.SIP.IsSuccess() || e.SIP.Branch() == response.Asked.SIP.Branch())
}

func validCancel(e *Event) result {
	invite := e.Call.Invite.SIP
	if e.Call.Accepted != nil && e.SIP.Branch() != invite.Branch() {
		return result{} // it is for a re-INVITE
	}
	own, _ := e.SIP.CSeq()
	wanted, _ := invite.CSeq()
	return rules.Worst(wellFormed(e),
		rules.OutOfOrder().Unless(e.Call.Provisional != nil, "no provisional response had been sent"),
		rules.Wrong(e.SIP.Field("Via")).Unless(e.SIP.Branch() == invite.Branch(), "its branch is %s, and that of the INVITE %s", e.SIP.Branch(), invite.Branch()),
		rules.Wrong(e.SIP.Field("CSeq")).Unless(own == wanted, "its CSeq is %d, and that of the INVITE %d", own, wanted),
		rules.Wrong(e.SIP.URIField()).Due(invite.URI).Unless(sameURI(e.SIP.RequestURI(), invite.RequestURI()), "its Request-URI is %s, and that of the INVITE %s", e.SIP.URI, invite.URI),
		rules.Wrong(e.wrongTag(invite)).Unless(e.SIP.Tag("To") == "" && e.SIP.Tag("From") == invite.Tag("From"), "the tags of From and To are not those of the INVITE"))
}

// wrongTag returns From if its tag is not that of another message, and else To.
func (e *Event) wrongTag(other *sip.Message) fault.Field {
	if e.SIP.Tag("From") != other.Tag("From") {
		return e.SIP.Field("From")
	}
	return e.SIP.Field("To")
}

// wrongExchange returns Call-ID if it is not that of a request, and else CSeq.
func (e *Event) wrongExchange(request *sip.Message) fault.Field {
	if e.SIP.Get("Call-ID") != request.Get("Call-ID") {
		return e.SIP.Field("Call-ID")
	}
	return e.SIP.Field("CSeq")
}

func usesAllowed(e *Event) result {
	granted := e.Call.Accepted.SIP
	return rules.Wrong(e.StartField()).Unless(!granted.Has("Allow") || granted.Lists("Allow", e.SIP.Method), "%s, and Allow was %q", e.SIP.Method, granted.List("Allow"))
}

func targetsContact(e *Event) result {
	if !e.target.IsSIP() {
		return result{}
	}
	return rules.Wrong(e.SIP.URIField()).Due(e.target.String()).Unless(sameURI(e.SIP.RequestURI(), e.target), "the Request-URI of the %s is %s, and the Contact was %s", e.SIP.Method, e.SIP.URI, e.target)
}

func validBye(e *Event) result {
	if e.Call == nil {
		return wellFormed(e)
	}
	accepted := e.Call.Accepted.SIP
	own, _ := e.SIP.CSeq()
	before, _ := accepted.CSeq()
	return rules.Worst(wellFormed(e),
		rules.Wrong(e.wrongTag(accepted)).Unless(e.SIP.Tag("From") == accepted.Tag("From") && e.SIP.Tag("To") == accepted.Tag("To"), "the tags of From and To are not those of the dialog"),
		rules.Wrong(e.SIP.Field("CSeq")).Unless(own > before, "its CSeq is %d, and that of the INVITE %d", own, before))
}

// followsRoute lets an outbound proxy stand before the route set.
func followsRoute(e *Event) result {
	want, got := e.Call.Accepted.SIP.Addresses("Record-Route"), e.SIP.Addresses("Route")
	slices.Reverse(want)
	return rules.Wrong(e.SIP.Field("Route")).Unless(sameRoute(got[max(0, len(got)-len(want)):], want), "Route is %q, and Record-Route was %q", e.SIP.List("Route"), e.Call.Accepted.SIP.List("Record-Route"))
}

// echoes checks what a response copies from its request, but for Via.
func echoes(e *Event) result {
	if e.Asked == nil {
		return wellFormed(e)
	}
	request := e.Asked.SIP
	tagged := e.SIP.Tag("To") != "" && (request.Tag("To") == "" || request.Tag("To") == e.SIP.Tag("To"))
	return rules.Worst(wellFormed(e),
		rules.Wrong(e.wrongExchange(request)).Unless(e.SIP.Exchange() == request.Exchange(), "its Call-ID and CSeq are not those of the request"),
		rules.Wrong(e.SIP.Field("From")).Due(request.Get("From")).Unless(e.SIP.Tag("From") == request.Tag("From"), "From is %q, and was %q", e.SIP.Get("From"), request.Get("From")),
		rules.Wrong(e.SIP.Field("To")).Unless(tagged, "To is %q, and was %q", e.SIP.Get("To"), request.Get("To")))
}

func keepsVia(e *Event) result {
	if e.Asked == nil {
		return rules.Lacks("the request")
	}
	same := slices.EqualFunc(e.SIP.List("Via"), e.Asked.SIP.List("Via"), func(got, want string) bool {
		a, _ := sip.ParseVia(got) // what cannot be read differs
		b, _ := sip.ParseVia(want)
		return sip.SameHost(a.Host, b.Host) && a.Port == b.Port && a.Params.Get("branch") == b.Params.Get("branch")
	})
	return rules.Wrong(e.SIP.Field("Via")).Unless(same, "Via is %q, and was %q", e.SIP.List("Via"), e.Asked.SIP.List("Via"))
}
