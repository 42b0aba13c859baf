package relay

import (
	"cmp"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/mms"
)

// describe returns the m-mbox-descr of an MM, with the fields asked for or else with those of a notification.
func (s *Server) describe(a *account, b *boxed, fields []mms.Field) *mms.PDU {
	if len(fields) == 0 {
		fields = []mms.Field{mms.From.Field(), mms.Subject.Field(), mms.MessageClass.Field(), mms.MessageSize.Field(), mms.MMFlags.Field()}
	}
	all := &mms.PDU{Headers: slices.Concat(b.marks(), b.Headers.Headers, []mms.Header{mms.MessageSize.Of(uint64(b.Content.Size()))})}
	for _, own := range []mms.Field{mms.MessageType.Field(), mms.MMSVersion.Field(), mms.SenderVisibility.Field()} {
		all.Remove(own.String())
	}
	id, _ := mms.MessageID.Get(b.Headers)
	all.Set(mms.MessageID.Of(cmp.Or(id, b.token)))
	description := mms.New(mms.MboxDescr, "", mms.V12, mms.ContentLocation.Of(s.urlOf("mm", a, b.token)))
	description.Add(only(all, append(slices.Clip(fields), mms.MessageID.Field(), mms.MMState.Field())...)...)
	if slices.Contains(fields, mms.Content.Field()) {
		b.Content.Into(description)
	}
	return description.RaiseVersion()
}

// isSelected takes an MM that has any of the references, any of the states and all of the keywords.
func (a *account) isSelected(b *boxed, request *mms.PDU) bool {
	references, states := mms.ContentLocation.All(request), mms.MMState.All(request)
	return (len(references) == 0 || slices.ContainsFunc(references, func(r string) bool { return a.boxedAt(r) == b })) &&
		(len(states) == 0 || slices.Contains(states, b.state)) &&
		!slices.ContainsFunc(request.Keywords(mms.FlagFilter), func(k string) bool { return !slices.Contains(b.keywords, k) })
}

// view fills in an m-mbox-view-conf (8.1.10). MMs are listed in the order in which they came, and count from 0.
func (s *Server) view(a *account, request, confirmation *mms.PDU) {
	if !s.mayUseBox(a) {
		confirmation.Add(mms.ResponseStatus.Of(mms.ResponsePermanentServiceDenied))
		confirmation.Enclose()
		return
	}
	selected := slices.DeleteFunc(slices.Clone(a.box), func(b *boxed) bool { return !a.isSelected(b, request) })
	start, _ := mms.Start.Get(request)
	selected = selected[min(start, uint64(len(selected))):]
	if limit, stated := mms.Limit.Get(request); stated {
		selected = selected[:min(limit, uint64(len(selected)))]
	}
	confirmation.Add(mms.ResponseStatus.Of(mms.ResponseOK), mms.MessageCount.Of(uint64(len(selected))))
	if asked, _ := mms.Totals.Get(request); asked {
		confirmation.Add(mms.MboxTotals.Of(mms.Quantity{Amount: uint64(len(a.box))}), mms.MboxTotals.Of(mms.Quantity{Octets: true, Amount: uint64(a.boxSize())}))
	}
	if asked, _ := mms.Quotas.Get(request); asked {
		confirmation.Add(mms.MboxQuotas.Of(mms.Quantity{Amount: boxMessages}), mms.MboxQuotas.Of(mms.Quantity{Octets: true, Amount: boxOctets}))
	}
	var descriptions []*mms.PDU
	for _, b := range selected {
		descriptions = append(descriptions, s.describe(a, b, mms.Attributes.All(request)))
	}
	confirmation.Enclose(descriptions...)
}
