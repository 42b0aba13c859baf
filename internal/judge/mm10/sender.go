package mm10

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// wish returns whether the sender asked for what an AVP stands for, and whether the MM speaks of it at all.
func wish(e *Event, name diameter.Name) (asked, stated bool) {
	switch name {
	case diameter.DeliveryReport:
		return mms.DeliveryReport.Get(e.MM.Headers)
	case diameter.ReadReply:
		return mms.ReadReport.Get(e.MM.Headers)
	}
	return e.MM.IsHidden(), e.MM.Headers.Has(mms.SenderVisibility.Field())
}

func passesOn(name diameter.Name) check {
	return func(e *Event) result {
		a := e.Diameter.First(name)
		if asked, _ := wish(e, name); !asked || a != nil && !a.InRange() {
			return result{}
		}
		return rules.Changed(e.Diameter.Field(name), "1").Unless(a.Value() == "1", "%s", show(a))
	}
}

func leavesOut(name diameter.Name) check {
	return func(e *Event) result {
		a := e.Diameter.First(name)
		switch _, stated := wish(e, name); {
		case stated || a != nil && !a.InRange():
			return result{}
		case a.Value() == "0":
			return rules.Forbidden(e.Diameter.Field(name)).Doubt("%s", show(a))
		}
		return rules.Forbidden(e.Diameter.Field(name)).Unless(a == nil, "%s", show(a))
	}
}

func agrees(e *Event) result {
	for _, name := range diameter.Wishes() {
		if asked, stated := wish(e, name); stated && !asked && e.Diameter.Get(name) == "1" {
			return rules.Changed(e.Diameter.Field(name), "0").Breach("%s: 1, for an MM that says no", name)
		}
	}
	for _, r := range listed(e) {
		shown := slices.ContainsFunc(slices.Concat(mms.To.All(e.MM.Headers), mms.Cc.All(e.MM.Headers)), e.MM.Origin.UserAt(r.Address).Has)
		if isReadable(e) && namesRecipient(e).Holds() && !shown && !slices.ContainsFunc(e.MM.Recipients, func(u profile.User) bool { return u.Has(r.Address) }) {
			return rules.Wrong(recipientField(e, r)).Breach("the recipient %s, whom the MM does not have", r.Address)
		}
	}
	return rules.OK()
}

func holdsSender(e *Event) bool {
	from, stated := mms.From.Get(e.MM.Headers)
	return stated && from != mms.InsertAddress()
}

func givesSender(e *Event) result {
	a := e.Diameter.First(diameter.SenderAddress)
	if !holdsSender(e) || a != nil && !a.Fits() {
		return result{}
	}
	from, _ := mms.From.Get(e.MM.Headers)
	same := func(u profile.User) bool { return u.Has(a.Value()) }
	return rules.Changed(e.Diameter.Field(diameter.SenderAddress), from.String()).Unless(a != nil && (same(e.MM.Sender) || same(e.MM.Origin.UserAt(from.String()))), "%s, for %s", show(a), from)
}

// inventsNoSender lets a relay insert the subscriber's address. That of a VASP which names none is not known.
func inventsNoSender(e *Event) result {
	a := e.Diameter.First(diameter.SenderAddress)
	if holdsSender(e) || e.MM.IsFromVASP() || a != nil && !a.Fits() {
		return result{}
	}
	if e.Lacks(trace.Beginning) && e.MM.Sender.Private == "" {
		return rules.Lacks("a profile that has the user")
	}
	return rules.Wrong(e.Diameter.Field(diameter.SenderAddress)).Due(e.MM.Sender.Address()).Unless(a == nil || e.MM.Sender.Has(a.Value()), "%s, for an MM from %s", show(a), e.MM.Sender.Address())
}
