package mm1

import (
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// requestRules judge how a relay answers and carries out submissions (8.1.3) and forward requests (8.1.6).
func requestRules() []rule {
	const echoed, held = "the response has the transaction id of the request", "the MM does not leave before its earliest time of delivery"
	on := func(t mms.Type, check func(*event) result) func(*event) result {
		return func(e *event) result {
			if !e.Is(t) {
				return result{}
			}
			return check(e)
		}
	}
	return []rule{
		rules.New("MMS-8.1.3-2", echoed, on(mms.SendConf, echoes)),
		rules.New("MMS-8.1.3-4", "an accepted MM is given a Message ID of its own", on(mms.SendConf, newID(rules.Suspect.Breach))),
		rules.New("MMS-8.1.3-7", held, heldBack(mms.SendReq)),
		rules.New("MMS-7.1.4-7", held, heldBack(mms.ForwardReq)),
		rules.New("MMS-8.1.6.1-3", echoed, on(mms.ForwardConf, echoes)),
		rules.New("MMS-8.1.6.4-3", "the forward response has a status, which is Ok if the MM is forwarded", forwardStatus),
		rules.New("MMS-8.1.6.4-4", "an accepted forward request is given a Message ID", on(mms.ForwardConf, newID(rules.Suspect.Doubt))),
	}
}

func newID(reused func(rules.Suspect, string, ...any) result) func(*event) result {
	return func(e *event) result {
		id := value(e.PDU, mms.MessageID.Field())
		switch {
		case !e.Accepts():
			return result{}
		case id == "":
			return rules.Malformed(e.PDUField(mms.MessageID.Field())).Breach("no Message-ID")
		case e.Last(func(c *event) bool { return c.Accepts() && c.MM != nil && c.MM != e.MM && c.MM.ID == id }) != nil:
			return reused(rules.Wrong(e.PDUField(mms.MessageID.Field())), "the Message-ID %s, which an earlier MM has", id)
		}
		return e.Partly(rules.OK())
	}
}

// setsOff reports whether the event starts an MM on its way to a recipient.
func setsOff(e *event) bool {
	return e.MM != nil && (e.Is(mms.NotificationInd) || e.IsMail(mm4.ForwardReq))
}

func heldBack(request mms.Type) func(*event) result {
	return func(e *event) result {
		if !setsOff(e) || !e.MM.Origin.Is(request) {
			return result{}
		}
		earliest, asked := mms.DeliveryTime.Get(e.MM.Headers)
		if !asked {
			return result{}
		}
		// A relay counts in whole seconds, and reads a date by its own clock.
		margin := time.Second
		if earliest.Absolute {
			margin = flow.ClockSkew
		}
		early := earliest.Resolve(e.MM.Origin.At).Sub(e.At)
		return rules.Untimely().Unless(early <= margin, "%s, %s too early", e.Name(), early.Round(time.Second))
	}
}

func forwardStatus(e *event) result {
	if e.Is(mms.ForwardConf) {
		_, stated := mms.ResponseStatus.Get(e.PDU)
		return e.Partly(rules.Malformed(e.PDUField(mms.ResponseStatus.Field())).Unless(stated, "%s", flow.Describe(e.PDU, mms.ResponseStatus.Field())))
	}
	if !setsOff(e) || !madeHere(e.MM) || e.MM.Confirmation == nil || e.MM.Confirmation.Accepts() {
		return result{}
	}
	return rules.Unexpected().Breach("%s, after a response with %s", e.Name(), flow.Describe(e.MM.Confirmation.PDU, mms.ResponseStatus.Field()))
}
