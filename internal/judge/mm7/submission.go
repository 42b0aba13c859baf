package mm7

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// submissionRules follow a VASP's MM to its recipient on MM1 (12.1, 12.3).
func submissionRules() []rule {
	fromVASP := func(e *event) bool { return e.MM != nil && e.MM.IsFromVASP() }
	retrieved := func(replaced bool) func(*event) bool {
		return func(e *event) bool { return fromVASP(e) && e.Delivers() && (e.MM.Replacement != nil) == replaced }
	}
	carries := func(e *event) result { return flow.Carries(e.MM.Content, e.Content) }
	return slices.Concat(
		rules.When(func(e *event) bool { return e.IsMM7(mm7.SubmitRsp) && e.Accepts() },
			rules.New("MM7-12.1.4-1", "a SubmitRsp that accepts the MM gives its MessageID", form(mm7.Mandatory("MessageID"))),
			rules.New("MM7-12.1.4-2", "no two MMs from a VASP have the same MessageID", uniqueID)),
		rules.When(retrieved(false),
			rules.New("MM7-12.1.4-4", "the recipient gets the Subject that the VASP gave", arrives(mms.Subject.Field())),
			rules.New("MM7-12.1.4-5", "the recipient gets the MessageClass that the VASP gave", arrives(mms.MessageClass.Field())),
			rules.New("MM7-12.1.4-6", "the recipient gets the Priority that the VASP gave", arrives(mms.Priority.Field())),
			rules.New("MM7-12.1.4-7", "the recipient gets the ReadReply that the VASP gave", arrives(mms.ReadReport.Field())),
			rules.New("MM7-12.1.4-8", "the recipient gets each part that the VASP attached", carries),
			rules.New("MM7-12.1.4-9", "any sender that the recipient is shown is the VASP's SenderAddress", showsVASP),
			rules.New("MM7-12.1.4-12", "the recipient gets the DistributionIndicator that the VASP gave", since(mms.V12, mms.DistributionIndicator.Field())),
			rules.New("MM7-7.1.15-1", "the recipient gets the DRMContent that the VASP gave", since(mms.V13, mms.DRMContent.Field())),
			rules.New("MM7-7.1.18-1", "the recipient gets the application identifiers that the VASP gave", since(mms.V13, applicationFields()...))),
		rules.When(retrieved(true),
			rules.New("MM7-12.3.1-4", "the recipient gets the content of the replacement", carries),
			rules.New("MM7-12.3.1-5", "the recipient gets the elements that the replacement gave", afterReplacement(true)),
			rules.New("MM7-12.3.1-6", "the recipient gets the elements that the replacement left alone", afterReplacement(false))),
		rules.When(func(e *event) bool { return fromVASP(e) && e.Is(mms.NotificationInd) && e.Delivery.Notice() == e },
			rules.New("MM7-12.1.4-10", "the MM expires no later than the VASP's ExpiryDate", expiresInTime),
			rules.New("MM7-12.1.4-11", "the recipient is not notified before the VASP's EarliestDeliveryTime", notEarly)),
	)
}

func applicationFields() []mms.Field {
	return []mms.Field{mms.ApplicID.Field(), mms.ReplyApplicID.Field(), mms.AuxApplicInfo.Field()}
}

func uniqueID(e *event) result {
	id := e.MM7.Get("MessageID")
	if e.MM == nil || e.Last(func(earlier *event) bool {
		return earlier.IsMM7(mm7.SubmitRsp) && earlier.Accepts() && earlier.MM != e.MM
	}) == nil {
		return result{}
	}
	if id == "" {
		return rules.Unclear("the MM was given no MessageID").Because("MM7-12.1.4-1")
	}
	taken := e.Last(func(earlier *event) bool { return earlier.MM != nil && earlier.MM != e.MM && earlier.MM.ID == id })
	return rules.Wrong(e.ElementField("MessageID")).Unless(taken == nil, "the MessageID %s for a second MM", id)
}

func textOf(pdu *mms.PDU, field mms.Field) string {
	if h, found := pdu.Find(field.String()); found {
		return strings.TrimSpace(h.Text())
	}
	return ""
}

// compare holds the headers that came out against those that went in, where those had a value.
// A header may be left out if its absence means the same.
func compare(e *event, sent, got *mms.PDU, fields ...mms.Field) (r result) {
	defaults := map[mms.Field]string{mms.MessageClass.Field(): "Personal", mms.Priority.Field(): "Normal", mms.ReadReport.Field(): "No", mms.DeliveryReport.Field(): "No"}
	for _, field := range fields {
		switch want, found := textOf(sent, field), textOf(got, field); {
		case want == "":
		case found == want, found == "" && want == defaults[field], field == mms.MessageClass.Field() && strings.EqualFold(found, want):
			r = rules.OK()
		case found == "":
			return rules.Changed(arrivedAs(e, field), want).Breach("no %s, where %q went in", interwork.ElementOf(field), want)
		default:
			return rules.Changed(arrivedAs(e, field), want).Breach("%s as %q, where %q went in", interwork.ElementOf(field), found, want)
		}
	}
	return r
}

// arrivedAs returns the element or the header that stands for a field in the event.
func arrivedAs(e *event, field mms.Field) fault.Field {
	if e.OnMM7() {
		return e.ElementField(interwork.ElementOf(field))
	}
	return e.PDUField(field)
}

func arrives(fields ...mms.Field) func(*event) result {
	return func(e *event) result {
		r := compare(e, e.MM.Headers, e.PDU, fields...)
		if r.Outcome == rules.Broken {
			r.Found += " (from MM7 to MM1)"
		}
		return r
	}
}

// since is arrives for headers that a PDU of an earlier version need not have.
func since(version mms.Version, fields ...mms.Field) func(*event) result {
	return func(e *event) result {
		r := arrives(fields...)(e)
		if own, _ := mms.MMSVersion.Get(e.PDU); r.Outcome == rules.Broken && own < version && !slices.ContainsFunc(fields, e.PDU.Has) {
			return rules.NotUsed("the relay speaks MMS %s to the recipient, which has no %s", own, fields[0])
		}
		return r
	}
}

func showsVASP(e *event) result {
	given := e.MM.Origin.MM7.Addresses("SenderAddress")
	from, shown := mms.From.Get(e.PDU)
	if len(given) == 0 || !shown {
		return rules.NotUsed("the VASP gave no SenderAddress, or the recipient is shown no sender")
	}
	return rules.Changed(e.PDUField(mms.From.Field()), given[0].Value).Unless(e.MM.Sender.Has(from.String()), "From: %s, where %q went in (from MM7 to MM1)", from, given[0].Value)
}

func afterReplacement(given bool) func(*event) result {
	return func(e *event) result {
		replacement := interwork.FromMM7(e.MM.Replacement.MM7).Headers
		fields := []mms.Field{mms.Subject.Field(), mms.MessageClass.Field(), mms.Priority.Field(), mms.ReadReport.Field()}
		return arrives(slices.DeleteFunc(fields, func(f mms.Field) bool { return replacement.Has(f) != given })...)(e)
	}
}

func expiresInTime(e *event) result {
	asked, given := mms.Expiry.Get(e.MM.Headers)
	granted, stated := e.Delivery.Expiry()
	if !given || !stated {
		return result{}
	}
	late := granted.Sub(asked.Resolve(e.MM.Origin.At))
	return rules.Wrong(e.PDUField(mms.Expiry.Field())).Unless(late <= flow.ClockSkew, "an expiry that is %s later", late.Round(time.Second))
}

func notEarly(e *event) result {
	earliest, given := mms.DeliveryTime.Get(e.MM.Headers)
	if !given {
		return result{}
	}
	slack := time.Second // a relay may count in whole seconds
	if earliest.Absolute {
		slack = flow.ClockSkew
	}
	early := earliest.Resolve(e.MM.Origin.At).Sub(e.At)
	return rules.Untimely().Unless(early <= slack, "a notification that is %s early", early.Round(time.Second))
}
