package mm1

import (
	"slices"
	"strconv"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// forwardingRules judge the MM that a relay makes of a forward request (7.1.4), as it is retrieved or routed onward.
func forwardingRules() []rule {
	return slices.Concat(
		rules.When(isForwarded,
			rules.New("MMS-7.1.4-4", "the forwarded MM has the parts of the original, and no others", sameParts),
			rules.New("MMS-7.1.4-5", "the forwarded MM has the subject, class and priority of the original", func(e *event) result {
				return rules.First(keeps(mms.Subject.Field())(e), keeps(mms.MessageClass.Field())(e), keeps(mms.Priority.Field())(e))
			}),
			rules.New("MMS-7.1.4-9", "any time that the forwarded MM gives for the submission is right", submissionTime),
			rules.New("MMS-7.1.4-12", "the forwarded MM names the forwarder as its sender", namesForwarder),
			rules.New("MMS-7.1.4-13", "the forwarded MM is dated when the forward request came", func(e *event) result {
				if e.MM.Headers.Has(mms.Date.Field()) {
					return present(e, mms.Date.Field())
				}
				return dated(e, e.MM.Origin.At)
			}),
			rules.New("MMS-7.1.4-14", "the forwarded MM has the forwarder's date or the relay's", func(e *event) result {
				if !e.MM.Headers.Has(mms.Date.Field()) {
					return result{}
				}
				return dated(e, e.MM.Times()...)
			}),
			rules.New("MMS-7.1.4-15", "the relay has filled in the forwarder's address", func(e *event) result {
				if !leftToRelay(e.MM) || hasHiddenHop(e.MM) {
					return result{}
				}
				return rules.Wrong(fieldOf(e, mms.From.Field())).Unless(hasSender(e), "%s", flow.Describe(headers(e), mms.From.Field()))
			}),
			rules.New("MMS-7.1.4-16", "the forwarded MM has the address that the forwarder gave, or the one on record", givenAddress),
			rules.New("MMS-7.1.4-19", "the forwarded MM asks for a delivery report just if the forwarder did", passesRequest(mms.DeliveryReport)),
			rules.New("MMS-7.1.4-20", "the forwarded MM asks for a read report just if the forwarder did", passesRequest(mms.ReadReport))),
		rules.When(func(e *event) bool { return isForwarded(e) && e.IsMail() },
			rules.New("MMS-7.1.4-22", "the other relay is told how often the MM has been forwarded", func(e *event) result {
				count, _ := mm4.ForwardCounter.Get(e.Mail)
				return rules.Wrong(e.Mail.Field(mm4.ForwardCounter.Name())).Due(strconv.FormatUint(e.MM.Forwards, 10)).Unless(count == e.MM.Forwards, "a count of %d, after %d forwards", count, e.MM.Forwards)
			}),
			rules.New("MMS-7.1.4-23", "the other relay is told of everyone who has forwarded the MM", listsForwarders)),
	)
}

// isForwarded leaves out a mail with an MMS header that breaks its grammar: that fault is booked to 8.4.4.8 alone.
func isForwarded(e *event) bool {
	malformed := func(h mm4.Header) bool {
		return slices.ContainsFunc([]string{
			mm4.MessageClass.Name(), mm4.Priority.Name(), mm4.DeliveryReport.Name(), mm4.ReadReply.Name(),
			mm4.ForwardCounter.Name(), mm4.PreviouslySentBy.Name(), mm4.PreviouslySentDate.Name(),
		}, h.Is) && h.Check() != nil
	}
	return e.MM != nil && e.MM.Original != nil && (delivers(e) || e.IsMail(mm4.ForwardReq) && !slices.ContainsFunc(e.Mail.Headers, malformed))
}

func sameParts(e *event) result {
	sent, got := e.MM.Content, contentOf(e)
	if r := flow.Carries(sent, got); r.Outcome != rules.Met {
		return r
	}
	return rules.Changed(got.Field(), "").Unless(len(got.Parts) == len(sent.Parts), "%d parts for the %d of the original", len(got.Parts), len(sent.Parts))
}

func submissionTime(e *event) result {
	submission := e.MM.History[0]
	for _, on := range mms.PreviouslySentDate.All(headers(e)) {
		if on.Count == 0 && startsWithOriginator(e.MM) && len(submission.Times) > 0 {
			return rules.Wrong(fieldOf(e, mms.PreviouslySentDate.Field())).Unless(flow.Near(on.Date.Time(), submission.Times...), "the entry %q, for %s", on, mms.TimestampOf(submission.Times[0]))
		}
	}
	return rules.NotUsed("the forwarded MM gives no time for the submission")
}

func leftToRelay(m *flow.MM) bool {
	from, stated := mms.From.Get(m.Headers)
	return !stated || from.Insert
}

func hasSender(e *event) bool {
	from, stated := mms.From.Get(headers(e))
	return stated && !from.Insert
}

// namesForwarder leaves a missing address to the rule that says why it should be there.
func namesForwarder(e *event) result {
	switch {
	case !hasSender(e) && hasHiddenHop(e.MM):
		return rules.Unclear("the forwarded MM has no sender").Because("MMS-7.1.4-11")
	case !hasSender(e) && leftToRelay(e.MM):
		return rules.Unclear("the forwarded MM has no sender").Because("MMS-7.1.4-15")
	case givenAddress(e).Outcome == rules.Met:
		return rules.OK()
	}
	return namesSender(e)
}

func givenAddress(e *event) result {
	switch from := mms.From.Field(); {
	case leftToRelay(e.MM):
		return result{}
	case mms.SameAddress(value(headers(e), from), value(e.MM.Headers, from)):
		return rules.OK()
	}
	return namesSender(e)
}

func passesRequest(report mms.BoolKey) func(*event) result {
	return func(e *event) result {
		switch yes, stated := report.Get(headers(e)); {
		case yes == e.MM.Asks(report):
			return rules.OK()
		case !stated && report == mms.DeliveryReport && !e.IsMail():
			return rules.NotUsed("the relay does not show a recipient that a delivery report was asked for")
		case yes && e.MM.Original.Asks(report):
			return rules.Wrong(fieldOf(e, report.Field())).Due("No").Doubt("%s: Yes, which only the original had", report.Field())
		}
		return changed(e, report.Field())
	}
}

func listsForwarders(e *event) result {
	forwarders, pdu := e.MM.History, headers(e)
	if startsWithOriginator(e.MM) {
		forwarders = forwarders[1:]
	}
	for _, h := range forwarders {
		if !h.Hidden && len(entriesOf(pdu, h.Sender)) == 0 {
			return rules.Missing(mm4.PreviouslySentBy.Name()).Due(h.Sender.Address()).Breach("no X-Mms-Previously-sent-by for %s", h.Sender.Address())
		}
	}
	return namesSender(e)
}
