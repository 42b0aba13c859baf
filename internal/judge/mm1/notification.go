package mm1

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// notificationRules judge the MM1_notification.REQ (8.1.4).
func notificationRules() []rule {
	notifies := flow.Sent(mms.NotificationInd)
	where := func(holds func(*flow.MM) bool) func(*event) bool {
		return placed(func(e *event) bool { return notifies(e) && holds(e.MM) })
	}
	sender := ifUsed(mms.From.Field(), namesSender)
	return slices.Concat(
		rules.When(notifies,
			rules.New("MMS-8.1.4.2-3", "a repeated notification is the same as the first", repeats),
			rules.New("MMS-8.1.4.4-1", "the notification gives the class of the MM", givesClass),
			rules.New("MMS-8.1.4.4-3", "the notification gives roughly the size of the MM", givesSize),
			rules.New("MMS-8.1.4.4-4", "the notification gives a time of expiry", givesExpiry),
			rules.New("MMS-8.1.4.4-5", "the notification gives a reference", func(e *event) result { return present(e, mms.ContentLocation.Field()) })),
		rules.When(placed(notifies),
			rules.New("MMS-8.1.4.3-7", "any subject in the notification is that of the MM", ifUsed(mms.Subject.Field(), givesSubject)),
			rules.New("MMS-8.1.4.4-2", "the notification of an MM with no class says Personal", defaultsClass)),
		rules.When(where(func(m *flow.MM) bool { return !madeHere(m) }),
			rules.New("MMS-8.1.4.3-8", "the notification asks for a delivery report only if the sender did",
				ifUsed(mms.DeliveryReport.Field(), unasked(mms.DeliveryReport)))),
		rules.When(where(func(m *flow.MM) bool { return !m.IsHidden() && !wasForwarded(m) }),
			rules.New("MMS-8.1.4.3-1", "any sender in the notification is the originator", sender)),
		rules.When(where(func(m *flow.MM) bool { return !m.IsHidden() && wasForwarded(m) }),
			rules.New("MMS-8.1.4.3-3", "any sender in the notification is the latest forwarder", sender)),
	)
}

// repeats lets the expiry count down.
func repeats(e *event) result {
	if e.Delivery == nil || e.Delivery.Notice() == e || e.Delivery.Response != nil {
		return result{}
	}
	earlier := e.Delivery.Notice().PDU
	for _, h := range slices.Concat(earlier.Headers, e.PDU.Headers) {
		if h.Field != 0 && h.Field != mms.Expiry.Field() && value(earlier, h.Field) != value(e.PDU, h.Field) {
			return rules.Wrong(e.PDUField(h.Field)).Due(value(earlier, h.Field)).Breach("%s, where the first had %s", flow.Describe(e.PDU, h.Field), flow.Describe(earlier, h.Field))
		}
	}
	return rules.OK()
}

func givesClass(e *event) result {
	if r := present(e, mms.MessageClass.Field()); !r.Holds() || e.MM == nil {
		return e.Partly(r)
	}
	return rules.First(rules.OK(), keeps(mms.MessageClass.Field())(e))
}

func defaultsClass(e *event) result {
	class := mms.MessageClass.Field()
	switch got := value(e.PDU, class); {
	case e.MM.Headers.Has(class) || madeHere(e.MM) && e.MM.Original == nil:
		return result{}
	case got == "":
		return rules.Unclear("the notification has no class").Because("MMS-8.1.4.4-1")
	case !isDefault(class, got):
		return changed(e, class)
	}
	return rules.OK()
}

// givesSubject lets a relay shorten the subject, as a push has little room.
func givesSubject(e *event) result {
	want, got := value(e.MM.Headers, mms.Subject.Field()), value(e.PDU, mms.Subject.Field())
	switch start := strings.TrimRight(got, ".… "); {
	case got == want:
		return rules.OK()
	case start != "" && strings.HasPrefix(want, start):
		return rules.Note("the subject is shortened")
	}
	return changed(e, mms.Subject.Field())
}

// givesSize is wide, since how a size is counted (4.4) is not known: headers and transfer encodings may be in it or not.
func givesSize(e *event) result {
	const factor, overhead = 2, 2048
	size, stated := mms.MessageSize.Get(e.PDU)
	if !stated || e.MM == nil || e.MM.Content == nil {
		return e.Partly(rules.Malformed(e.PDUField(mms.MessageSize.Field())).Unless(stated, "%s", flow.Describe(e.PDU, mms.MessageSize.Field())))
	}
	content := uint64(e.MM.Content.Size())
	return rules.Wrong(e.PDUField(mms.MessageSize.Field())).Unless(size <= factor*content+overhead && content <= factor*size+overhead, "a size of %d, for %d bytes of content", size, content)
}

func givesExpiry(e *event) result {
	expiry, stated := mms.Expiry.Get(e.PDU)
	if !stated || e.MM == nil {
		return rules.Malformed(e.PDUField(mms.Expiry.Field())).Unless(stated, "%s", flow.Describe(e.PDU, mms.Expiry.Field()))
	}
	asked, given := mms.Expiry.Get(e.MM.Headers)
	switch want, got := asked.Resolve(e.MM.Origin.At), expiry.Resolve(e.At); {
	case !given || flow.Near(got, want) || e.Delivery.Notice() != e:
		return rules.OK()
	case got.Before(want):
		return rules.Note("the relay keeps the MM for less time than the sender asked")
	}
	later := changed(e, mms.Expiry.Field())
	later.Outcome = rules.Disputed
	return later
}
