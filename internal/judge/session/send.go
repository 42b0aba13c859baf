package session

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
)

// sendRules are those on a sender's MSRP (7.3.2.1, 7.3.3.2.1).
func sendRules() []rule {
	// What a sender does with a chunk when the receiver ends the session under it is its own affair.
	sends := func(e *Event) bool {
		return e.IsFrame(msrp.SEND) && (e.Call == nil || e.Call.Bye == nil || e.Call.Bye.FromSUT())
	}
	described := func(e *Event) bool {
		return sends(e) && e.Transfer != nil && (e.Transfer.Complete() || e.Lacks(trace.Context) && e.MSRP.Range().Start == 1)
	}
	return slices.Concat(
		rules.When(by(catalog.PushSender, sends),
			rules.New("PUSH-7.3.2.1-18", "each SEND is valid, and goes to the a=path of the answer", validSend)),
		rules.When(by(catalog.PushSender, described),
			rules.New("PUSH-7.3.3.2.1-1", "multimedia content has a Content-Disposition", hasDisposition),
			rules.New("PUSH-7.3.3.2.1-2", "its Content-Disposition is attachment", isAttachment),
			rules.New("PUSH-7.3.3.2.1-3", "the content has a Content-Description", hasDescription),
			rules.New("PUSH-7.3.3.2.1-4", "its SEND has Success-Report: yes", asksForReport)),
		rules.When(by(catalog.PushSender, func(e *Event) bool { return e.isOnMSRP() && !e.IsFrame(msrp.SEND) }),
			rules.New("RFC4975-9-1", "all else that it sends over MSRP is well-formed", validFrame)))
}

func (e *Event) isOnMSRP() bool { return e.Protocol == msrptrace.Protocol && e.Kind == trace.Message }

func lint(e *Event) result {
	var results []result
	for _, p := range e.MSRP.Lint() {
		r := rules.Like(p).Breach("at offset %d: %s", p.Offset, p.Found)
		switch {
		case e.Lacks(trace.LineEnds) && p.Kind == fault.Wrong && p.Field.Name == "Byte-Range" && bytes.Contains(e.MSRP.Body, []byte("\n")):
			r = rules.Lacks("the line ends that its body had")
		case p.Advisory:
			r.Outcome = rules.Disputed
		case e.MSRP.Flag == 0 && e.Note != "":
			r.Found += "; " + e.Note
		}
		results = append(results, r)
	}
	return rules.Worst(append(results, rules.OK())...)
}

func validSend(e *Event) result {
	f, s := e.MSRP, e.Stream
	if r := lint(e); r.Outcome == rules.Broken || e.Lacks(trace.Context) {
		return r
	}
	switch {
	case s == nil && e.Lacks(trace.Beginning):
		return rules.Lacks("the offer and the answer")
	case s == nil || !f.To().Same(s.Answered.Path()):
		return rules.Wrong(f.Field("To-Path")).Breach("To-Path is %s, which is not the a=path of an accepted stream", f.Get("To-Path"))
	case len(s.Offered.Path()) > 0 && !f.From().End().Same(s.Offered.Path().End()):
		return rules.Wrong(f.Field("From-Path")).Breach("From-Path is %s, and the a=path of the offer %s", f.Get("From-Path"), s.Offered.Path())
	case e.Transfer == nil:
		return lint(e)
	}
	earlier := e.Transfer.First.MSRP
	return rules.Worst(lint(e), inOrder(e),
		rules.Wrong(f.Field("Content-Type")).Unless(f.Body == nil || sdp.Covers(s.Answered.Types(), f.Get("Content-Type")), "%s is not among the answer's a=accept-types", f.Get("Content-Type")),
		sameReports(earlier, f))
}

func inOrder(e *Event) result {
	switch start := e.MSRP.Range().Start; {
	case start == e.due, e.IsRelayed(): // a relay may change the order
		return rules.OK()
	case !e.MSRP.Has("Byte-Range"):
		return rules.Missing("Byte-Range").Breach("a chunk other than the first has no Byte-Range")
	case start < e.due:
		return rules.Wrong(e.MSRP.Field("Byte-Range")).Doubt("Byte-Range is %s, and the bytes up to %d have been sent before", e.MSRP.Range(), e.due-1)
	}
	return rules.Wrong(e.MSRP.Field("Byte-Range")).Breach("Byte-Range is %s, and the message goes on at byte %d", e.MSRP.Range(), e.due)
}

// sameReports only doubts, since the example in SIP Push C.5 has Success-Report on the first chunk alone.
func sameReports(earlier, f *msrp.Frame) result {
	var header string
	switch {
	case earlier.WantsReport() != f.WantsReport():
		header = "Success-Report"
	case earlier.FailureReport() != f.FailureReport():
		header = "Failure-Report"
	default:
		return rules.OK()
	}
	return rules.Wrong(f.Field(header)).Due(earlier.Get(header)).Doubt("its Success-Report or Failure-Report is not that of the first chunk")
}

var dispositionSyntax = regexp.MustCompile(`^[\w.!#$%&'*+^|~-]+\s*(?:;.*)?$`)

// contentHeader returns a header of what the message carries. One that came in an earlier chunk lies beside this one's bytes.
func (e *Event) contentHeader(name string) fault.Field {
	content, _ := e.Transfer.Content()
	field := content.Field(name)
	switch {
	case field.Place == fault.BesideBytes:
		return e.MSRP.Field(name).Or(field)
	case e.Transfer.First == e:
		return field.In(e.MSRP.BodyField())
	}
	return field.In(fault.Beside(name))
}

func hasDisposition(e *Event) result {
	content, _ := e.Transfer.Content()
	value := content.Get("Content-Disposition")
	if value == "" && strings.HasPrefix(content.Type().Media, "text/") {
		return rules.NotUsed("the content is text")
	}
	return rules.Malformed(e.contentHeader("Content-Disposition")).Unless(dispositionSyntax.MatchString(value), "Content-Disposition is %q", value)
}

func isAttachment(e *Event) result {
	order := e.Order(hook.Push)
	if order == nil || !order.Attachment {
		return result{}
	}
	content, _ := e.Transfer.Content()
	marked := slices.ContainsFunc(content.Headers, func(h mime.Header) bool {
		return strings.EqualFold(h.Name, "Content-Disposition") && mime.ParseType(h.Value).Media == "attachment"
	})
	return rules.Wrong(e.contentHeader("Content-Disposition")).Due("attachment").Unless(marked, "Content-Disposition is %q", content.Get("Content-Disposition"))
}

func hasDescription(e *Event) result {
	if content, _ := e.Transfer.Content(); content.Get("Content-Description") == "" {
		return rules.NotUsed("the content has no Content-Description")
	}
	return rules.OK()
}

func asksForReport(e *Event) result {
	if !e.Transfer.First.MSRP.WantsReport() {
		return rules.NotUsed("the SEND asks for no success report")
	}
	return rules.OK()
}
