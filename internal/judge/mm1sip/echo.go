package mm1sip

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// headerFaults gathers what is wrong in the headers of one message.
type headerFaults struct {
	message  *sip.Message
	problems []fault.Problem
}

func (f *headerFaults) add(kind fault.Kind, header, format string, args ...any) {
	field := f.message.Field(header)
	f.problems = append(f.problems, fault.New(kind, field, field.Span.From, format, args...))
}

// Originates checks RFC 3261 8.1.1 on a request outside a dialog. It takes the record that had the same branch, or 0.
func Originates(request *sip.Message, sameBranch int, hasToTag bool) rules.Result {
	faults := headerFaults{message: request}
	if branch := request.Branch(); !strings.HasPrefix(branch, sip.BranchCookie) {
		faults.add(fault.Malformed, "Via", "the Via branch %q does not start with %s", branch, sip.BranchCookie)
	} else if sameBranch != 0 {
		faults.add(fault.Wrong, "Via", "the Via branch is that of the request in record %d", sameBranch)
	}
	if request.Tag("From") == "" {
		faults.add(fault.Malformed, "From", "From has no tag")
	}
	if hasToTag {
		faults.add(fault.Wrong, "To", "To has a tag outside a dialog")
	}
	if number, _ := request.CSeq(); number >= 1<<31 {
		faults.add(fault.Wrong, "CSeq", "the CSeq number is not below 2^31")
	}
	return rules.NoneOf(faults.problems, fault.Problem.Summary)
}

// Echoes checks that a response repeats its request as RFC 3261 8.2.6.2 asks.
func Echoes(request, response *sip.Message) rules.Result {
	faults := headerFaults{message: response}
	differs := func(header string, same bool) {
		if !same {
			sent := strings.Join(request.All(header), ", ")
			faults.add(fault.Wrong, header, "%s is %q, but was %q in the request", header, strings.Join(response.All(header), ", "), sent)
			faults.problems[len(faults.problems)-1].Expected = sent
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
		faults.add(fault.Malformed, "To", "To has no tag")
	}
	return rules.NoneOf(faults.problems, fault.Problem.Summary)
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
