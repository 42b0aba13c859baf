package mm4

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// reportRules judge delivery and read-reply reports (8.4.2, 8.4.3), which have the same layout.
func reportRules() []rule {
	var all []rule
	for _, kind := range []struct {
		clause string
		t      mm4.Type
		status func(*event) result
	}{{"2", mm4.DeliveryReportReq, tellsOutcome}, {"3", mm4.ReadReportReq, tellsReading}} {
		request, response := "the "+string(kind.t), "the "+string(kind.t.Response())
		all = append(all, rules.When(flow.Mailed(kind.t),
			row(kind.clause+"-2", request+" has a version, its type, a transaction id, a Date and the MM's X-Mms-Message-ID", identifiesReport),
			row(kind.clause+"-3", request+" is From the MM's recipient and To its sender", goesBack),
			row(kind.clause+"-4", request+" says what the recipient did with the MM", kind.status),
		)...)
		all = append(all, rules.When(flow.Mailed(kind.t.Response()),
			row(kind.clause+"-6", response+" has a version, its type, a status and the two ids of its request", func(e *event) result {
				return rules.Worst(has(mm4.MMSVersion)(e), has(mm4.MessageType)(e), has(mm4.RequestStatus)(e),
					repeats(mm4.TransactionID)(e), repeats(mm4.MessageID)(e))
			}),
		)...)
	}
	return all
}

func identifiesReport(e *event) result {
	var results []result
	for _, k := range []key{mm4.MMSVersion, mm4.MessageType, mm4.TransactionID, mm4.MessageID, mm4.Date} {
		results = append(results, has(k)(e))
	}
	if id, stated := mm4.MessageID.Get(e.Mail); stated && e.MM != nil {
		results = append(results, rules.Wrong(field(e, mm4.MessageID)).Due(e.MM.ID).Unless(id == e.MM.ID, "%s, where the MM had %q", shown(e, mm4.MessageID), e.MM.ID))
	}
	return e.Partly(rules.Worst(results...))
}

func goesBack(e *event) result {
	if r := rules.Worst(has(mm4.From)(e), has(mm4.To)(e)); e.MM == nil || !r.Holds() {
		return e.Partly(r)
	}
	return rules.Worst(
		rules.Wrong(field(e, mm4.From)).Unless(e.MM.IsFor(e.User), "%s, who is no recipient of the MM", shown(e, mm4.From)),
		rules.Wrong(field(e, mm4.To)).Due(e.MM.Sender.Address()).Unless(lists(e, e.MM.Sender, mm4.To), "%s, for an MM from %s", shown(e, mm4.To), e.MM.Sender.Address()))
}

// tellsOutcome judges only a status that contradicts the last word of the recipient's UA.
func tellsOutcome(e *event) result {
	got, readable := mm4.MMStatus.Get(e.Mail)
	if !readable {
		return blocked("4.8-17", "%s", shown(e, mm4.MMStatus))
	}
	if e.Delivery == nil {
		return result{}
	}
	want := e.Delivery.Outcome()
	if e.Delivery.Retrieval != nil && got == mms.StatusRetrieved {
		return rules.OK()
	}
	// A report of the deferral may be overtaken by the retrieval.
	if !slices.Contains([]mms.StatusCode{mms.StatusRetrieved, mms.StatusRejected, mms.StatusForwarded}, want) || got == mms.StatusDeferred {
		return result{}
	}
	return rules.Wrong(field(e, mm4.MMStatus)).Due(want.String()).Unless(got == want, "%s, for an MM that was %s", shown(e, mm4.MMStatus), want)
}

func tellsReading(e *event) result {
	const otherName = "X-Mms-MM-Read-Status"
	k := mm4.ReadStatus
	mail := e.Mail.Clone()
	if other, found := mail.Find(otherName); found && !mail.Has(k.Name()) { // implementations differ on the name
		mail.Add(mm4.Header{Name: k.Name(), Value: other.Value})
	}
	got, readable := k.Get(mail)
	switch {
	case !mail.Has(k.Name()):
		return rules.Missing(k.Name()).Breach("%s", shown(e, k))
	case !readable:
		return e.Partly(rules.Note("a read status in words of its own, for which 8.4.4.8 has no grammar"))
	case !e.Cause.Is(mms.ReadRecInd):
		return e.Partly(rules.OK())
	}
	want, _ := mms.ReadStatus.Get(e.Cause.PDU)
	return rules.Changed(field(e, k).Or(e.Mail.Field(otherName)), want.String()).Unless(got == want, "%s with the status %s, where the reader gave %s", e.Name(), got, want)
}
