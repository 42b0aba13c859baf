package mm7

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// reportRules judge the relay's reports to a VASP (12.4, 12.5).
func reportRules() []rule {
	const (
		sameID    = "the report to the VASP has the MessageID of the MM"
		recipient = "the report to the VASP names the recipient of the MM"
		sender    = "the report to the VASP names the VASP as the sender"
		date      = "the report to the VASP is dated when the MM was handled"
		status    = "the MMStatus agrees with what the recipient did"
	)
	namesRecipient := has("Recipient", func(e *event) result { return names(e, "Recipient", e.MM.Recipients...) })
	return slices.Concat(
		rules.When(is(mm7.DeliveryReportReq),
			rules.New("MM7-12.4.4-1", sameID, has("MessageID", refersToMM)),
			rules.New("MM7-12.4.4-2", recipient, namesRecipient),
			rules.New("MM7-12.4.4-3", sender, has("Sender", namesVASP)),
			rules.New("MM7-12.4.4-4", date, has("Date", func(e *event) result { return dated(e, "Date", handled(e)...) })),
			rules.New("MM7-12.4.4-5", status, has("MMStatus", deliveryStatus))),
		rules.When(is(mm7.ReadReplyReq),
			rules.New("MM7-12.5.4-1", sameID, has("MessageID", refersToMM)),
			rules.New("MM7-12.5.4-2", recipient, namesRecipient),
			rules.New("MM7-12.5.4-3", sender, has("Sender", namesVASP)),
			rules.New("MM7-12.5.4-4", date, has("TimeStamp", func(e *event) result { return dated(e, "TimeStamp", handled(e)...) })),
			rules.New("MM7-12.5.4-5", status, has("MMStatus", readStatus))),
		rules.When(func(e *event) bool { return e.IsMM7(mm7.DeliveryReportReq) && e.MM != nil && !e.MM7.Unreadable },
			rules.New("MM7-7.1.18-3", "the report's ApplicID is the MM's ReplyApplicID, or else its ApplicID", reportsTo("ApplicID")),
			rules.New("MM7-7.1.18-4", "the report's ReplyApplicID is the MM's ApplicID, if the MM had two", reportsTo("ReplyApplicID")),
			rules.New("MM7-7.1.18-5", "the report repeats the MM's AuxApplicInfo", reportsTo("AuxApplicInfo"))),
	)
}

func refersToMM(e *event) result {
	element := e.MM7.Type().Reference()
	if e.MM.ID == "" {
		return rules.Unclear("the MM was given no MessageID").Because("MM7-12.1.4-1")
	}
	return rules.Wrong(e.ElementField(element)).Due(e.MM.ID).Unless(e.MM7.Get(element) == e.MM.ID, "%s, for %s", describe(e.MM7, element), e.MM.ID)
}

// namesVASP only doubts another address, as a relay may know the VASP by several, unless it is a recipient's.
func namesVASP(e *event) result {
	r := names(e, "Sender", e.MM.Sender)
	switch {
	case len(e.MM.Origin.MM7.Addresses("SenderAddress")) == 0:
		return rules.OK()
	case !r.Holds() && !names(e, "Sender", e.MM.Recipients...).Holds():
		r.Outcome = rules.Disputed
	}
	return r
}

// handled returns the times at which the recipient, or the relay in its place, may have dealt with the MM.
func handled(e *event) []time.Time {
	times := []time.Time{e.At}
	if e.Cause != nil {
		times = append(times, e.Cause.At)
	}
	if d := e.Delivery; d != nil {
		expiry, _ := d.Expiry()
		if expiry.Before(e.At) {
			times = append(times, expiry)
		}
		for _, step := range []*event{d.Fetch, d.Response, d.Acknowledgement, d.Forward} {
			if step != nil {
				times = append(times, step.At)
			}
		}
	}
	return times
}

// deliveryStatus fails only a status that the wire contradicts. The full list of tokens is not known.
func deliveryStatus(e *event) result {
	d, status := e.Delivery, e.MM7.Get("MMStatus")
	if d == nil {
		return rules.OK()
	}
	switch expiry, stated := d.Expiry(); strings.ToLower(status) {
	case "retrieved":
		return e.Fetched(e.ElementField("MMStatus"))
	case "expired":
		if left := expiry.Sub(e.At); stated && left > flow.ClockSkew {
			return rules.Wrong(e.ElementField("MMStatus")).Breach("Expired, %s before the time of expiry", left.Round(time.Second))
		}
		fallthrough
	case "rejected":
		return rules.Wrong(e.ElementField("MMStatus")).Unless(d.Outcome() != mms.StatusRetrieved, "%s, for an MM that the recipient has retrieved", status)
	case "forwarded":
		return rules.Wrong(e.ElementField("MMStatus")).Unless(d.Forward != nil, "Forwarded, for an MM that the recipient has not forwarded")
	case "indeterminate", "deferred":
		return rules.Note("a delivery report with the status %s", status)
	}
	return rules.Wrong(e.ElementField("MMStatus")).Doubt("the MMStatus %q, which is not one that the sources list", status)
}

// readStatus goes by the start of the token, whose exact spelling is not known.
func readStatus(e *event) result {
	if !e.Cause.Is(mms.ReadRecInd) {
		return rules.OK()
	}
	given, _ := mms.ReadStatus.Get(e.Cause.PDU)
	status := e.MM7.Get("MMStatus")
	isRead, isDeleted := strings.EqualFold(status, "Read"), strings.HasPrefix(strings.ToLower(status), "deleted")
	if !isRead && !isDeleted {
		return rules.Changed(e.ElementField("MMStatus"), given.String()).Doubt("the MMStatus %q, where the recipient said %q", status, given)
	}
	return rules.Changed(e.ElementField("MMStatus"), given.String()).Unless(isRead == (given == mms.Read), "the MMStatus %q, where the recipient said %q", status, given)
}

func reportsTo(element string) func(*event) result {
	return func(e *event) result {
		id, reply, aux := interwork.ReportApplications(e.MM.Headers)
		want := map[string]string{"ApplicID": id, "ReplyApplicID": reply, "AuxApplicInfo": aux}[element]
		if want == "" {
			return result{}
		}
		return rules.Changed(e.ElementField(element), want).Unless(e.MM7.Get(element) == want, "%s, for %s", describe(e.MM7, element), want)
	}
}
