package mm1sip

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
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
	return rules.Breach("%d bytes that are %v", len(e.Data), err)
}

func lacks(header string) func(*Event) result {
	return func(e *Event) result { return rules.Require(!e.SIP.Has(header), "%s: %s", header, e.SIP.Get(header)) }
}

func bareSuccess(e *Event) result {
	switch {
	case !e.SIP.IsSuccess():
		return result{}
	case len(e.SIP.Body) > 0:
		return rules.Breach("a body of %d bytes", len(e.SIP.Body))
	}
	return lacks("Contact")(e)
}

func wellFormed(e *Event) result {
	var faults []string
	for _, problem := range e.SIP.Lint(e.IsStream()) {
		faults = append(faults, problem.String())
	}
	switch {
	case len(faults) > 0:
	case e.Request != nil:
		faults = echoFaults(e.Request.SIP, e.SIP)
	case e.SIP.Method != "":
		faults = e.requestFaults()
	default:
		// Held against itself, a response shows the faults that need no request.
		if faults = echoFaults(e.SIP, e.SIP); len(faults) == 0 {
			return rules.Lacks("the request that it answers")
		}
	}
	return rules.Require(len(faults) == 0, "%s", strings.Join(faults, "; "))
}

func wellFormedRegister(e *Event) result {
	if last := e.state.registration.last; last != nil && last.SIP.Get("Call-ID") == e.SIP.Get("Call-ID") {
		before, _ := last.SIP.CSeq()
		if now, method := e.SIP.CSeq(); method != "" && now <= before {
			return rules.Breach("CSeq %d after CSeq %d on the same Call-ID", now, before)
		}
	}
	return wellFormed(e)
}

// requestFaults checks RFC 3261 8.1.1 on a request that the sender originates outside a dialog.
func (e *Event) requestFaults() []string {
	var faults []string
	branch := e.SIP.Branch()
	if !strings.HasPrefix(branch, sip.BranchCookie) {
		faults = append(faults, fmt.Sprintf("the Via branch %q does not start with %s", branch, sip.BranchCookie))
	} else if e.sameBranch != nil {
		faults = append(faults, fmt.Sprintf("the Via branch is that of the request in record %d", e.sameBranch.Seq))
	}
	if e.SIP.Tag("From") == "" {
		faults = append(faults, "From has no tag")
	}
	if to, _ := e.SIP.Address("To"); to.Params.Has("tag") {
		faults = append(faults, "To has a tag outside a dialog")
	}
	if number, _ := e.SIP.CSeq(); number >= 1<<31 {
		faults = append(faults, "the CSeq number is not below 2^31")
	}
	return faults
}

// echoFaults checks RFC 3261 8.2.6.2.
func echoFaults(request, response *sip.Message) []string {
	var faults []string
	differs := func(header string, same bool) {
		if !same {
			faults = append(faults, fmt.Sprintf("%s is %q, but was %q in the request", header,
				strings.Join(response.All(header), ", "), strings.Join(request.All(header), ", ")))
		}
	}
	differs("Via", slices.EqualFunc(request.List("Via"), response.List("Via"), sameVia))
	if request.Get("From") != response.Get("From") {
		from, _ := request.Address("From")
		echoed, _ := response.Address("From")
		differs("From", from.URI.Same(echoed.URI) && from.Params.Equal(echoed.Params))
	}
	to, _ := response.Address("To")
	differs("To", request.AddressURI("To").Same(to.URI))
	differs("Call-ID", request.Get("Call-ID") == response.Get("Call-ID"))
	number, method := request.CSeq()
	echoedNumber, echoedMethod := response.CSeq()
	differs("CSeq", number == echoedNumber && method == echoedMethod)
	if response.Status != 100 && to.Params.Get("tag") == "" {
		faults = append(faults, "To has no tag")
	}
	return faults
}

func sameVia(a, b string) bool {
	if a == b {
		return true
	}
	x, _ := sip.ParseVia(a)
	y, _ := sip.ParseVia(b)
	return x.Transport == y.Transport && sip.SameHost(x.Host, y.Host) && x.Port == y.Port &&
		x.Params.Without("received", "rport").Equal(y.Params.Without("received", "rport"))
}
