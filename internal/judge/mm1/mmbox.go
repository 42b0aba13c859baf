package mm1

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// boxRules judge a relay's responses on the MMBox (7.1.12, 8.1.9 to 8.1.12), its cancels (8.1.13) and its deletes (8.1.14).
func boxRules() []rule {
	const echoed = "the response has the transaction id of the request"
	lists := func(e *event) bool { return e.Is(mms.MboxViewConf) && e.Succeeds() }
	return slices.Concat(
		rules.When(flow.Sent(mms.ForwardConf), rules.New("MMS-7.1.12-3", "the forward response has a reference only if a copy was stored on request", refersIfStored)),
		rules.When(flow.Sent(mms.MboxStoreConf), rules.New("MMS-8.1.9-5", "the store response has a reference only with Success", refersIfStored)),
		rules.When(flow.Sent(mms.MboxStoreConf, mms.MboxViewConf, mms.MboxUploadConf, mms.MboxDeleteConf), rules.New("MMS-7.1.12-4", echoed, echoes)),
		rules.When(flow.Sent(mms.DeleteConf), rules.New("MMS-8.1.14-4", echoed, echoes)),
		rules.When(lists,
			rules.New("MMS-8.1.10-7", "any count in the view is that of its MMs", ifUsed(mms.MessageCount.Field(), func(e *event) result {
				count, _ := mms.MessageCount.Get(e.PDU)
				return rules.Wrong(e.PDUField(mms.MessageCount.Field())).Unless(count == uint64(len(e.PDU.Enclosed())), "%s, with %d in the body", flow.Describe(e.PDU, mms.MessageCount.Field()), len(e.PDU.Enclosed()))
			})),
			rules.New("MMS-8.1.10-8", "each MM in the view has its reference and Message ID", identifiesEach)),
		rules.When(func(e *event) bool { return lists(e) && e.Cause != nil },
			rules.New("MMS-8.1.10-6", "the view lists no more MMs than its limit", keepsLimit),
			rules.New("MMS-8.1.10-10", "the view gives the totals that were asked for", givesTotals),
			rules.New("MMS-8.1.10-11", "the view gives the quotas that were asked for", func(e *event) result {
				if asked, _ := mms.Quotas.Get(e.Cause.PDU); !asked {
					return result{}
				}
				return rules.Malformed(e.PDUField(mms.MboxQuotas.Field())).Unless(len(mms.MboxQuotas.All(e.PDU)) > 0, "%s", flow.Describe(e.PDU, mms.MboxQuotas.Field()))
			})),
		rules.When(flow.Sent(mms.CancelReq), rules.New("MMS-8.1.13-2", "the cancel request names the MM by the Message ID that it was retrieved with", namesCancelled)),
	)
}

func refersIfStored(e *event) result {
	location := flow.Describe(e.PDU, mms.ContentLocation.Field())
	switch {
	case !e.PDU.Has(mms.ContentLocation.Field()):
		return rules.OK()
	case !e.HasStored():
		return rules.Forbidden(e.PDUField(mms.ContentLocation.Field())).Breach("%s, with %s", location, flow.Describe(e.PDU, mms.StoreStatus.Field()))
	case e.Is(mms.MboxStoreConf):
		return rules.OK()
	case e.Cause == nil:
		return e.Partly(rules.OK())
	}
	asked, _ := mms.Store.Get(e.Cause.PDU)
	return rules.Forbidden(e.PDUField(mms.ContentLocation.Field())).Unless(asked, "%s, for a request with %s", location, flow.Describe(e.Cause.PDU, mms.Store.Field()))
}

func identifiesEach(e *event) (r result) {
	for i, description := range e.PDU.Enclosed() {
		for _, field := range []mms.Field{mms.ContentLocation.Field(), mms.MessageID.Field()} {
			r = rules.First(r, rules.Missing(field.String()).Unless(value(description, field) != "", "MM %d of the view has no %s", i+1, field))
		}
	}
	return r
}

func keepsLimit(e *event) result {
	limit, stated := mms.Limit.Get(e.Cause.PDU)
	if !stated {
		return result{}
	}
	return rules.Wrong(e.InPDU(e.PDU.BodyField())).Unless(uint64(len(e.PDU.Enclosed())) <= limit, "%d MMs, for a limit of %d", len(e.PDU.Enclosed()), limit)
}

// givesTotals takes messages, octets or both. The MMBox holds at least what the view lists.
func givesTotals(e *event) result {
	if asked, _ := mms.Totals.Get(e.Cause.PDU); !asked {
		return result{}
	}
	totals, listed := mms.MboxTotals.All(e.PDU), uint64(len(e.PDU.Enclosed()))
	for _, total := range totals {
		if total.Amount < listed && !total.Octets {
			return rules.Wrong(e.PDUFieldWith(total.String(), mms.MboxTotals.Field())).Breach("a total of %s, in a view of %d", total, listed)
		}
	}
	return rules.Malformed(e.PDUField(mms.MboxTotals.Field())).Unless(len(totals) > 0, "%s", flow.Describe(e.PDU, mms.MboxTotals.Field()))
}

func namesCancelled(e *event) result {
	id := value(e.PDU, mms.CancelID.Field())
	retrieved := func(r *event) bool { return r.Delivers() && r.User.Is(e.User.Public) }
	known := func(r *event) bool {
		return r.MM != nil && r.MM.ID == id && (r.MM.DeliveryTo(e.User) == nil || r.MM.DeliveryTo(e.User).Retrieval == nil)
	}
	last := e.Last(retrieved)
	if last == nil || id != "" && e.Last(known) != nil { // it is about an MM that she has not retrieved
		return result{}
	}
	named := e.Last(func(r *event) bool { return retrieved(r) && value(r.PDU, mms.MessageID.Field()) == id })
	return rules.Wrong(e.PDUField(mms.CancelID.Field())).Unless(id != "" && named != nil, "%s, for %s", flow.Describe(e.PDU, mms.CancelID.Field()), value(last.PDU, mms.MessageID.Field()))
}
