package mm1sip

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// formRules are those of 3.2 that import the syntax of RFC 3261 and RFC 3428.
func formRules() []rule {
	const (
		onlySIP       = "all that it sends is SIP"
		requestOK     = "its MESSAGE is well-formed"
		noContact     = "its MESSAGE has no Contact"
		responseOK    = "its response to the MESSAGE is well-formed"
		emptyResponse = "its 2xx to the MESSAGE has neither a body nor a Contact"
	)
	return slices.Concat(
		rules.When(func(e *Event) bool { return e.Record.Kind == trace.Message },
			rules.New("RFC3261-7-1", onlySIP, isSIP),
			rules.New("RFC3261-7-2", onlySIP, isSIP),
			rules.New("RFC3261-7-3", onlySIP, isSIP)),
		rules.When(isRequest(sip.MESSAGE),
			rules.New("MM1SIP-3.2-4", requestOK, wellFormed),
			rules.New("MM1SIP-3.2-5", requestOK, wellFormed),
			rules.New("MM1SIP-3.2-6", noContact, lacks("Contact")),
			rules.New("MM1SIP-3.2-7", noContact, lacks("Contact"))),
		rules.When(isResponseTo(sip.MESSAGE),
			rules.New("MM1SIP-3.2-8", responseOK, wellFormed),
			rules.New("MM1SIP-3.2-9", responseOK, wellFormed),
			rules.New("MM1SIP-3.2-10", emptyResponse, bareSuccess),
			rules.New("MM1SIP-3.2-11", emptyResponse, bareSuccess)),
		rules.When(isRequest(sip.REGISTER),
			rules.New("MM1SIP-3.2-16", "its REGISTER is well-formed, with a CSeq that rises within its Call-ID", wellFormedRegister)),
		rules.When(func(e *Event) bool { return isRequest(sip.REGISTER)(e) || isResponseTo(sip.REGISTER)(e) },
			rules.New("MM1SIP-3.2-17", "its REGISTER requests and responses are well-formed", wellFormed)),
		rules.When(isResponseTo(sip.REGISTER),
			rules.New("MM1SIP-3.2-18", "its response to the REGISTER is well-formed", wellFormed)),
	)
}

func isSIP(e *Event) result {
	if e.SIP != nil {
		return rules.OK()
	}
	_, err := sip.Parse(e.Data)
	return rules.Malformed(e.Whole()).Breach("%d bytes that are %v", len(e.Data), err)
}

func lacks(header string) func(*Event) result {
	return func(e *Event) result {
		return rules.Forbidden(e.SIP.Field(header)).Unless(!e.SIP.Has(header), "%s: %s", header, e.SIP.Get(header))
	}
}

func bareSuccess(e *Event) result {
	switch {
	case !e.SIP.IsSuccess():
		return result{}
	case len(e.SIP.Body) > 0:
		return rules.Forbidden(e.SIP.BodyField()).Breach("a body of %d bytes", len(e.SIP.Body))
	}
	return lacks("Contact")(e)
}

func wellFormed(e *Event) result {
	if problems := e.SIP.Lint(e.IsStream()); len(problems) > 0 {
		return rules.NoneOf(problems, fault.Problem.Text)
	}
	switch {
	case e.Request != nil:
		return Echoes(e.Request.SIP, e.SIP)
	case e.SIP.Method != "":
		return e.isFresh()
	}
	// Held against itself, a response shows the faults that need no request.
	if r := Echoes(e.SIP, e.SIP); !r.Holds() {
		return r
	}
	return rules.Lacks("the request that it answers")
}

func wellFormedRegister(e *Event) result {
	if last := e.state.registration.last; last != nil && last.SIP.Get("Call-ID") == e.SIP.Get("Call-ID") {
		before, _ := last.SIP.CSeq()
		if now, method := e.SIP.CSeq(); method != "" && now <= before {
			return rules.Wrong(e.SIP.Field("CSeq")).Breach("CSeq %d after CSeq %d on the same Call-ID", now, before)
		}
	}
	return wellFormed(e)
}

// isFresh checks RFC 3261 8.1.1 on a request that the sender originates outside a dialog.
func (e *Event) isFresh() result {
	sameBranch := 0
	if e.sameBranch != nil {
		sameBranch = e.sameBranch.Seq
	}
	to, _ := e.SIP.Address("To")
	return Originates(e.SIP, sameBranch, to.Params.Has("tag"))
}
