package mm1

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// chargingRules judge reply charging (7.1.10), in notifications (8.1.4.3), retrieved MMs (8.1.5.3) and submissions.
func chargingRules() []rule {
	notifies := func(e *event) bool { return e.Is(mms.NotificationInd) && isFromUA(e.MM) }
	serves := func(e *event) bool { return delivers(e) && isFromUA(e.MM) }
	charged := func(match func(*event) bool) func(*event) bool {
		return func(e *event) bool { return match(e) && offers(e.MM) }
	}
	mark, size := mms.ReplyCharging.Field(), mms.ReplyChargingSize.Field()
	return slices.Concat(
		rules.When(func(e *event) bool { return e.Is(mms.NotificationInd) || delivers(e) },
			rules.New("MMS-7.1.10-2", "any offer that the recipient is shown says Accepted", ifUsed(mark, saysAccepted))),
		rules.When(func(e *event) bool { return notifies(e) || serves(e) },
			rules.New("MMS-7.1.10-3", "only a reply has a Reply-Charging-ID", func(e *event) result {
				id := mms.ReplyChargingID.Field()
				return rules.Forbidden(e.PDUField(id)).Unless(!e.PDU.Has(id) || firstSent(e.MM).Headers.Has(id), "%s, for an MM that is no reply", flow.Describe(e.PDU, id))
			})),
		rules.When(notifies,
			rules.New("MMS-8.1.4.3-5", "the notification marks a reply as free only if that was offered", ifUsed(mark, func(e *event) result {
				return rules.Forbidden(e.PDUField(mark)).Unless(offers(e.MM) || e.MM.Original != nil && offers(e.MM.Original), "%s, for an MM with no offer", flow.Describe(e.PDU, mark))
			})),
			rules.New("MMS-8.1.4.3-9", "the notification of a reply names the MM that it answers", namesOriginal)),
		rules.When(charged(notifies),
			rules.New("MMS-8.1.4.3-4", "the notification gives the deadline for the reply", givesDeadline),
			rules.New("MMS-8.1.4.3-6", "any size for the reply in the notification is within the offer", ifUsed(size, givesReplySize))),
		rules.When(serves, rules.New("MMS-8.1.5.3-13", "the retrieved reply names the MM that it answers", namesOriginal)),
		rules.When(charged(serves),
			rules.New("MMS-8.1.5.3-4", "the retrieved MM gives the deadline for the reply", givesDeadline),
			rules.New("MMS-8.1.5.3-11", "the retrieved MM marks the reply as free", func(e *event) result { return present(e, mark) }),
			rules.New("MMS-8.1.5.3-12", "the retrieved MM gives the limits for the reply", func(e *event) result {
				return rules.First(keepsTextOnly(e), givesReplySize(e))
			})),
		rules.When(flow.Sent(mms.SendReq),
			rules.New("MMS-7.1.10-7", "the submission has the offer that the user chose", asChosen(hook.Submit, mark, mms.ReplyChargingDeadline.Field(), size)),
			rules.New("MMS-7.1.10-8", "the submission names an original just if it is a free reply", claimsOffer)),
	)
}

// isFromUA leaves out an MM from MM4 or MM7, where an offer has another form or none.
func isFromUA(m *flow.MM) bool { return m != nil && m.Origin.Is(mms.SendReq, mms.ForwardReq) }

func offers(m *flow.MM) bool {
	wish, _ := mms.ReplyCharging.Get(m.Headers)
	return wish == mms.ChargingRequested || wish == mms.ChargingRequestedTextOnly
}

func isAccepted(pdu *mms.PDU) bool {
	mark, _ := mms.ReplyCharging.Get(pdu)
	return mark == mms.ChargingAccepted || mark == mms.ChargingAcceptedTextOnly
}

func saysAccepted(e *event) result {
	return rules.Wrong(e.PDUField(mms.ReplyCharging.Field())).Unless(isAccepted(e.PDU), "%s", flow.Describe(e.PDU, mms.ReplyCharging.Field()))
}

func keepsTextOnly(e *event) result {
	wish, _ := mms.ReplyCharging.Get(e.MM.Headers)
	if mark, _ := mms.ReplyCharging.Get(e.PDU); wish == mms.ChargingRequestedTextOnly && mark == mms.ChargingAccepted {
		return changed(e, mms.ReplyCharging.Field())
	}
	return result{}
}

// givesDeadline lets a relay grant less time than was offered, and count a delay from the submission or from now.
func givesDeadline(e *event) result {
	field := mms.ReplyChargingDeadline.Field()
	asked, limited := mms.ReplyChargingDeadline.Get(e.MM.Headers)
	given, stated := mms.ReplyChargingDeadline.Get(e.PDU)
	switch want, got := asked.Resolve(e.MM.Origin.At), given.Resolve(e.At); {
	case !stated && !limited:
		return rules.Malformed(e.PDUField(field)).Doubt("%s, for an offer that has none", flow.Describe(e.PDU, field))
	case !stated:
		return changed(e, field)
	case !limited || flow.Near(got, want, asked.Resolve(e.At)):
		return rules.OK()
	case got.After(want):
		return changed(e, field)
	case got.Before(e.MM.Origin.At.Add(-flow.ClockSkew)):
		return rules.Wrong(e.PDUField(field)).Breach("%s, which is before the MM was sent", flow.Describe(e.PDU, field))
	}
	return rules.Note("the relay grants less time for a reply than the sender offered")
}

func givesReplySize(e *event) result {
	asked, limited := mms.ReplyChargingSize.Get(e.MM.Headers)
	switch granted, stated := mms.ReplyChargingSize.Get(e.PDU); {
	case !limited:
		return result{}
	case !stated || granted > asked:
		return changed(e, mms.ReplyChargingSize.Field())
	case granted < asked:
		return rules.Note("the relay grants a smaller reply than the sender offered")
	}
	return rules.OK()
}

// namesOriginal judges only the first reply to an offer, and only if it keeps to the limits that its sender was shown.
// Any other, a relay may pass on as an ordinary MM.
func namesOriginal(e *event) result {
	field := mms.ReplyChargingID.Field()
	id := value(e.MM.Headers, field)
	shown := e.Last(func(r *event) bool {
		return r.Delivers() && r.MM != nil && offers(r.MM) && e.MM.Sender.Is(r.User.Public) && value(r.PDU, mms.MessageID.Field()) == id
	})
	earlier := e.Last(func(r *event) bool {
		return r.Is(mms.SendReq) && r.MM != e.MM && r.Seq < e.MM.Origin.Seq && e.MM.Sender.Is(r.User.Public) && value(r.PDU, field) == id
	})
	if id == "" || shown == nil || earlier != nil || !isWithin(e.MM, shown) {
		return result{}
	}
	// The recipient knows her own MM by the id that she was given.
	got := value(e.PDU, field)
	return rules.Wrong(e.PDUField(field)).Due(id).Unless(got != "" && (got == id || got == shown.MM.ID), "%s, for a reply to %s", flow.Describe(e.PDU, field), id)
}

func isWithin(reply *flow.MM, shown *event) bool {
	deadline, timed := mms.ReplyChargingDeadline.Get(shown.PDU)
	size, sized := mms.ReplyChargingSize.Get(shown.PDU)
	mark, _ := mms.ReplyCharging.Get(shown.PDU)
	isMedia := func(p wsp.Part) bool { return !strings.HasPrefix(p.ContentType.Media, "text/") }
	return reply.Content != nil && (!timed || reply.Origin.At.Before(deadline.Resolve(shown.At))) &&
		(!sized || uint64(reply.Content.Size()) <= size) &&
		(mark != mms.ChargingAcceptedTextOnly || !slices.ContainsFunc(reply.Content.Parts, isMedia))
}

// repliedTo returns the retrieve response that a submission answers, and whether it is known what the user asked for.
func repliedTo(e *event) (original *event, known bool) {
	wish := e.Last(func(c *event) bool {
		return c.Kind == trace.HookCalled && (c.Hook().Action == hook.Submit || c.Hook().Action == hook.Reply)
	})
	if wish == nil || wish.Hook().Action == hook.Submit {
		return nil, wish != nil
	}
	original = wish.Last((*event).Delivers)
	return original, original != nil
}

func claimsOffer(e *event) result {
	field := mms.ReplyChargingID.Field()
	switch original, known := repliedTo(e); {
	case !known:
		return result{}
	case original == nil:
		return rules.Forbidden(e.PDUField(field)).Unless(!e.PDU.Has(field), "%s, in an MM that is no reply", flow.Describe(e.PDU, field))
	case !isAccepted(original.PDU) && !e.PDU.Has(field):
		return rules.OK()
	default:
		id := value(original.PDU, mms.MessageID.Field())
		return rules.Wrong(e.PDUField(field)).Due(id).Unless(value(e.PDU, field) == id, "%s, in a reply to %s", flow.Describe(e.PDU, field), id)
	}
}
