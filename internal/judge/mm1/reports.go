package mm1

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// reportRules judge the delivery reports (8.1.7) and read-reply reports (8.1.8) that a relay makes about its own subscribers.
// Those that it passes on from another relay are judged with MM4.
func reportRules() []rule {
	const sameID = "the report has the Message ID of the MM"
	own := placed(func(e *event) bool { return e.Is(mms.DeliveryInd) && e.Cause == nil && len(e.MM.Deliveries) > 0 })
	read := placed(func(e *event) bool { return e.Is(mms.ReadOrigInd) && e.Cause.Is(mms.ReadRecInd) })
	return slices.Concat(
		rules.When(func(e *event) bool { return own(e) && (isAbout(e) || isDue(e)) }, rules.New("MMS-8.1.7-3", sameID, repeatsID)),
		rules.When(func(e *event) bool { return own(e) && isAbout(e) },
			rules.New("MMS-8.1.7-2", "a delivery report goes only to a sender who asked for one", wasAskedFor),
			rules.New("MMS-8.1.7-4", "the delivery report names the recipient whom it concerns", namesRecipient),
			rules.New("MMS-8.1.7-5", "the status in the delivery report agrees with what the recipient did", trueStatus),
			rules.New("MMS-8.1.7-6", "the delivery report is dated when the MM was handled", func(e *event) result {
				date, stated := mms.Date.Get(e.PDU)
				within := date.After(e.MM.Origin.At.Add(-flow.ClockSkew)) && date.Before(e.At.Add(flow.ClockSkew))
				return rules.Wrong(e.PDUField(mms.Date.Field())).Unless(stated && within, "%s, for about %s", flow.Describe(e.PDU, mms.Date.Field()), mms.TimestampOf(e.At))
			})),
		rules.When(read,
			rules.New("MMS-8.1.8-2", sameID, repeatsID),
			rules.New("MMS-8.1.8-3", "the read report is from the reader and to the sender", func(e *event) result {
				return rules.First(names(e, mms.From.Field(), e.Cause.User), names(e, mms.To.Field(), e.MM.Sender))
			}),
			rules.New("MMS-8.1.8-4", "the read report has the status that the reader gave", func(e *event) result {
				status := mms.ReadStatus.Field()
				return rules.Changed(e.PDUField(status), value(e.Cause.PDU, status)).Unless(value(e.PDU, status) == value(e.Cause.PDU, status), "%s, for %s", flow.Describe(e.PDU, status), value(e.Cause.PDU, status))
			}),
			rules.New("MMS-8.1.8-5", "the read report is dated", func(e *event) result {
				given, _ := mms.Date.Get(e.Cause.PDU)
				return dated(e, e.Cause.At, given)
			})),
	)
}

func isAbout(e *event) bool { return e.MM.ID != "" && value(e.PDU, mms.MessageID.Field()) == e.MM.ID }

// isDue tells a report with a wrong Message ID from a late one about some MM of before the trace.
func isDue(e *event) bool {
	return e.MM.Asks(mms.DeliveryReport) && e.Delivery != nil && (e.Delivery.Fetch != nil || e.Delivery.Outcome() != 0)
}

func repeatsID(e *event) result {
	if e.MM.ID == "" {
		return rules.Unclear("the MM was given no Message ID").Because("MMS-8.1.3-4")
	}
	return rules.Wrong(e.PDUField(mms.MessageID.Field())).Due(e.MM.ID).Unless(isAbout(e), "%s, for %s", flow.Describe(e.PDU, mms.MessageID.Field()), e.MM.ID)
}

func wasAskedFor(e *event) result {
	switch yes, stated := mms.DeliveryReport.Get(e.MM.Headers); {
	case yes:
		return result{}
	case !stated:
		return rules.Unexpected().Doubt("a delivery report on an MM with no X-Mms-Delivery-Report")
	}
	return rules.Unexpected().Breach("a delivery report on an MM with X-Mms-Delivery-Report: No")
}

func namesRecipient(e *event) result {
	to := value(e.PDU, mms.To.Field())
	named := slices.ContainsFunc(e.MM.Recipients, func(r profile.User) bool { return r.Has(to) })
	return rules.Wrong(e.PDUField(mms.To.Field())).Unless(named, "%s, for %s", flow.Describe(e.PDU, mms.To.Field()), e.MM.Deliveries[0].To.Address())
}

// trueStatus fails only a status that the wire contradicts. Deferred and Indeterminate claim nothing final.
func trueStatus(e *event) result {
	status, stated := mms.Status.Get(e.PDU)
	d := e.Delivery
	if !stated {
		return rules.Malformed(e.PDUField(mms.Status.Field())).Breach("%s", flow.Describe(e.PDU, mms.Status.Field()))
	}
	if d == nil {
		return result{}
	}
	switch expiry, _ := d.Expiry(); status {
	case mms.StatusDeferred, mms.StatusIndeterminate:
		return rules.Note("a delivery report with the status %s", status)
	case mms.StatusRetrieved:
		return e.Fetched(e.PDUField(mms.Status.Field()))
	case mms.StatusForwarded:
		return rules.Wrong(e.PDUField(mms.Status.Field())).Unless(d.Forward != nil, "Forwarded, for an MM that the recipient has not forwarded")
	case mms.StatusExpired:
		if left := expiry.Sub(e.At); left > flow.ClockSkew {
			return rules.Wrong(e.PDUField(mms.Status.Field())).Breach("Expired, %s before the time of expiry", left.Round(time.Second))
		}
	}
	return rules.Wrong(e.PDUField(mms.Status.Field())).Unless(d.Outcome() != mms.StatusRetrieved, "%s, for an MM that the recipient has retrieved", status)
}
