package session

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// receiveRules are those on a receiver's MSRP (7.3.1.1, 7.3.3.2.2).
func receiveRules() []rule {
	// A REPORT that tells of no failure is meant as one of success.
	confirms := func(e *Event) bool { return e.IsFrame(msrp.REPORT) && e.MSRP.Reported() < 300 }
	return slices.Concat(
		rules.When(by(catalog.PushReceiver, func(e *Event) bool { return e.AnswersFrame(msrp.SEND) }),
			rules.New("PUSH-7.3.1.1-17", "it answers a valid SEND with 200, unless Failure-Report asks for none", takesSend)),
		rules.When(by(catalog.PushReceiver, confirms),
			rules.New("PUSH-7.3.3.2.2-2", "each success REPORT is valid, and is on the message that was sent", validReport)),
		rules.When(by(catalog.PushReceiver, func(e *Event) bool { return e.isOnMSRP() && !confirms(e) }),
			rules.New("RFC4975-9-2", "its MSRP responses, and all else but success reports, are well-formed", validFrame)))
}

func takesSend(e *Event) result {
	request, s, status := e.Asked.MSRP, e.Stream, e.MSRP.Status
	listed := func(entry string) bool {
		return mime.ParseType(entry).Media == mime.ParseType(request.Get("Content-Type")).Media
	}
	switch {
	case status == 200 && !request.Expects(200):
		return rules.Unexpected().Breach("200, to a SEND with Failure-Report: %s", request.FailureReport())
	case s == nil || s.ClosedBy != nil || s.Call.Bye != nil || !request.To().End().Same(s.Answered.Path().End()):
		return result{} // it is for no open session
	case status == 413, status == 415 && !slices.ContainsFunc(s.Answered.Types(), listed), status != 200 && request.Flag == msrp.Aborted:
		return result{} // a receiver may turn these down
	}
	return rules.Wrong(e.StartField()).Due("200").Unless(status == 200, "%d %s, to the chunk %s", status, e.MSRP.Comment, request.Range())
}

func validReport(e *Event) result {
	f := e.MSRP
	r := rules.Worst(lint(e), rules.Wrong(f.Field("Status")).Unless(f.Reported() == 200, "Status is %q", f.Get("Status")))
	if r.Outcome == rules.Broken || e.Lacks(trace.Context) {
		return r
	}
	if e.Transfer == nil && e.Lacks(trace.Beginning) {
		return rules.Lacks("the message that it reports on")
	} else if e.Transfer == nil {
		return rules.Wrong(f.Field("Message-ID")).Breach("no message with the Message-ID %q was sent", f.Get("Message-ID"))
	}
	sent, bytes := e.Transfer.First.MSRP, f.Range()
	return rules.Worst(r,
		rules.Wrong(f.Field("To-Path")).Due(sent.Get("From-Path")).Unless(f.To().Same(sent.From()), "To-Path is %s, and the From-Path of the SEND %s", f.Get("To-Path"), sent.From()),
		rules.Wrong(f.Field("From-Path")).Unless(f.From().End().Same(sent.To().End()), "From-Path is %s, and the To-Path of the SEND %s", f.Get("From-Path"), sent.To()),
		rules.Wrong(f.Field("Byte-Range")).Unless(bytes.Start > 0 && (!e.Transfer.Complete() || bytes.End <= e.Transfer.Sum().Size), "Byte-Range is %s, of a message of %d bytes", bytes, e.Transfer.Sum().Size))
}

func validFrame(e *Event) result {
	if e.MSRP == nil {
		return rules.Malformed(e.Whole()).Breach("%.60q, which is not MSRP", e.Data)
	}
	f := e.MSRP
	if e.Asked == nil { // a capture may lack the request, and a step misses a response that has the wrong id
		return lint(e)
	}
	request := e.Asked.MSRP
	return rules.Worst(lint(e), rules.Wrong(f.Field("To-Path")).Unless(f.To().Next().Same(request.From().Next()), "To-Path is %s, and the From-Path of the request %s", f.Get("To-Path"), request.From()))
}
