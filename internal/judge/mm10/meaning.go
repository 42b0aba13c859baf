package mm10

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// meaningRules compare an MPR with the MM that it is about, and with the trigger that fired (4, 4.1 and 6.3).
func meaningRules() []rule {
	placed := func(e *Event) bool { return whole(diameter.MPR)(e) && e.MM != nil }
	all := []rule{
		one("4-2", "the MPR has no Service-Key if the trigger has none", keyed(false)),
		one("4.1.1-8", "the MPR has the service key of the trigger", keyed(true)),
		one("6.3.1-2", "the served user is the sender or, on delivery, the recipient", servesSubscriber),
		one("6.3.3-1", "any VASP-ID is that of the submission", fromVASP(diameter.VASPID, "VASPID")),
		one("6.3.4-1", "any VAS-ID is that of the submission", fromVASP(diameter.VASID, "VASID")),
	}
	for n, occasion := range []string{"an MM1 submission by profile", "an MM1 submission by address", "an MM1 delivery", "an MM7 submission by profile", "an MM7 submission by address"} {
		all = append(all, one(fmt.Sprint("6.3.5-", n+2), fmt.Sprintf("Trigger-Event is %d for %s", n, occasion), triggeredBy(diameter.Trigger(n))))
	}
	for n, name := range []string{"MM1", "MM3", "MM4", "MM7"} {
		all = append(all, one(fmt.Sprint("6.3.13-", n+1), fmt.Sprintf("Originating-Interface is %d for an MM from %s", n, name), cameBy(diameter.Origin(n))))
	}
	// Once the MSCF has changed an MM, a later MPR may show it either way.
	unaltered := rules.When(func(e *Event) bool { return !e.altered },
		one("4.1.1-5", "the MPR names a recipient of the MM", namesRecipient),
		one("4.1.1-6", "each recipient has an Initial-Recipient-Address of its own", namesAllRecipients),
		one("6.3.11-5", "each recipient has the type that the sender gave it", keepsFields),
		one("4.1.2-3", "the MPR says nothing that the MM contradicts", agrees),
		one("4.1.1-9", "the MPR has the sender's address", givesSender),
		one("4-3", "the MPR has no sender's address that the MM did not hold", inventsNoSender),
		one("4.1.1-10", "the MPR has the request for a delivery report", passesOn(diameter.DeliveryReport)),
		one("4.1.1-11", "the MPR has the request for a read report", passesOn(diameter.ReadReply)),
		one("4.1.1-12", "the MPR has the request to be hidden", passesOn(diameter.SenderVisibility)),
		one("4-4", "the MPR has no Delivery-Report if the MM says nothing of it", leavesOut(diameter.DeliveryReport)),
		one("4-5", "the MPR has no Read-Reply if the MM says nothing of it", leavesOut(diameter.ReadReply)),
		one("4-6", "the MPR has no Sender-Visibility if the MM says nothing of it", leavesOut(diameter.SenderVisibility)))
	return slices.Concat(rules.When(placed, append(all, unaltered...)...), imsiRules())
}

func parties(e *Event) []profile.User {
	if e.MM == nil {
		return nil
	}
	return append([]profile.User{e.MM.Sender}, e.MM.Recipients...)
}

// fired returns the triggers that the MPR may stem from: those that are due for its Trigger-Event or, if none is, for the first event.
func (e *Event) fired() []hook.Trigger {
	if len(e.due) == 0 {
		return nil
	}
	event := e.due[0].Event
	if stated, _ := e.Diameter.Trigger(); slices.ContainsFunc(e.due, func(t hook.Trigger) bool { return e.hasTrigger(t.Event) }) {
		event = stated
	}
	return slices.DeleteFunc(slices.Clone(e.due), func(t hook.Trigger) bool { return t.Event != event })
}

// isOn goes by the trigger that fired or, where none is known, by what the MPR says.
func (e *Event) isOn(events ...diameter.Trigger) bool {
	if fired := e.fired(); len(fired) > 0 {
		return slices.Contains(events, fired[0].Event)
	}
	return e.hasTrigger(events...)
}

func triggeredBy(event diameter.Trigger) check {
	return func(e *Event) result {
		if _, valid := e.Diameter.Trigger(); !valid || len(e.due) == 0 || !e.isOn(event) {
			return result{}
		}
		return rules.Wrong(e.Diameter.Field(diameter.TriggerEvent)).Unless(e.hasTrigger(event), "%s", show(e.Diameter.First(diameter.TriggerEvent)))
	}
}

func keyed(withKey bool) check {
	return func(e *Event) result {
		fired, key := e.fired(), e.Diameter.First(diameter.ServiceKey)
		if len(fired) == 0 || key != nil && !key.Fits() || slices.ContainsFunc(fired, func(t hook.Trigger) bool { return (t.ServiceKey != "") != withKey }) {
			return result{}
		}
		if !withKey {
			return rules.Forbidden(e.Diameter.Field(diameter.ServiceKey)).Unless(key == nil, "%s", show(key))
		}
		return rules.Wrong(e.Diameter.Field(diameter.ServiceKey)).Due(fired[0].ServiceKey).Unless(slices.ContainsFunc(fired, func(t hook.Trigger) bool { return t.ServiceKey == key.Value() }), "%s, for %s", show(key), fired[0].ServiceKey)
	}
}

func cameBy(origin diameter.Origin) check {
	return func(e *Event) result {
		came := diameter.FromMM1
		switch from := e.MM.Origin; {
		case e.MM.IsFromVASP():
			came = diameter.FromMM7
		case from.From.Role == catalog.Foreign:
			came = diameter.FromMM4
		case from.PDU == nil:
			came = diameter.FromMM3
		}
		stated := e.Diameter.First(diameter.Interface)
		if came != origin || stated == nil {
			return result{}
		}
		return rules.Wrong(stated.Field()).Due(fmt.Sprint(origin)).Unless(stated.Value() == fmt.Sprint(origin), "%s", show(stated))
	}
}

func servesSubscriber(e *Event) result {
	served := e.MM.Recipients
	if e.isOn(diameter.MM1Profile, diameter.MM1Address) {
		served = []profile.User{e.MM.Sender}
	} else if !e.isOn(diameter.MM1Delivery) {
		return result{}
	}
	identity := e.Diameter.In(diameter.ServedUser)
	number := identity.First(diameter.MSISDN)
	if len(identity) == 0 || number != nil && international(e, number).Outcome == rules.Broken ||
		slices.ContainsFunc(served, func(u profile.User) bool { return u.MSISDN == "" }) || len(served) == 0 {
		return result{}
	}
	return rules.Wrong(identity.Field(diameter.MSISDN)).Due(served[0].MSISDN).Unless(slices.ContainsFunc(served, func(u profile.User) bool { return u.Has(number.Value()) }), "MSISDN: %s, for %s", number.Value(), served[0].MSISDN)
}

func fromVASP(name diameter.Name, element string) check {
	return func(e *Event) result {
		if !e.MM.IsFromVASP() {
			return result{}
		}
		return each(name, func(e *Event, a *diameter.AVP) result {
			want := e.MM.Origin.MM7.Get(element)
			return rules.Changed(a.Field(), want).Unless(a.Fits() && (want == "" || a.Value() == want), "%s, for %s", show(a), want)
		})(e)
	}
}

func listed(e *Event) []diameter.Recipient {
	var all []diameter.Recipient
	for _, a := range e.Diameter.Deep().All(diameter.RecipientAddress) {
		all = append(all, diameter.ParseRecipient(a.Value()))
	}
	return all
}

// recipientField returns the Recipient-Address of one of those that are listed.
func recipientField(e *Event, r diameter.Recipient) fault.Field {
	return e.Diameter.Deep().All(diameter.RecipientAddress)[slices.Index(listed(e), r)].Field()
}

// isReadable leaves a Recipient-Address that holds no address to the rows on its form.
func isReadable(e *Event) bool {
	return !slices.ContainsFunc(e.Diameter.All(diameter.InitialRecipient), func(group *diameter.AVP) bool {
		a := group.Members.First(diameter.RecipientAddress)
		return a == nil || addressed(e, a).Outcome != rules.Met
	})
}

func lists(e *Event, user profile.User) bool {
	return slices.ContainsFunc(listed(e), func(r diameter.Recipient) bool { return user.Has(r.Address) })
}

func namesRecipient(e *Event) result {
	if !isReadable(e) {
		return result{}
	}
	if len(listed(e)) == 0 {
		return rules.Missing(string(diameter.InitialRecipient)).Breach("no Initial-Recipient-Address")
	}
	return rules.Wrong(e.Diameter.Field(diameter.InitialRecipient)).Unless(slices.ContainsFunc(e.MM.Recipients, func(u profile.User) bool { return lists(e, u) }), "only %s", listed(e)[0].Address)
}

// namesAllRecipients asks for all only of a trigger in the sender's profile. The others may concern some.
func namesAllRecipients(e *Event) result {
	if len(e.MM.Recipients) < 2 || !e.isOn(diameter.MM1Profile, diameter.MM7Profile) || !e.Diameter.Has(diameter.InitialRecipient) {
		return result{}
	}
	if groups := len(e.Diameter.All(diameter.InitialRecipient)); groups >= len(e.MM.Recipients) && !isReadable(e) {
		return result{}
	}
	for _, user := range e.MM.Recipients {
		if !lists(e, user) {
			return rules.Missing(string(diameter.InitialRecipient)).Due(user.Address()).Breach("none for %s", user.Address())
		}
	}
	return rules.OK()
}

// keepsFields leaves out a recipient who is in no header, as one of MM4 may be.
func keepsFields(e *Event) (r result) {
	for _, got := range listed(e) {
		var fields []string
		for i, addresses := range [][]string{mms.To.All(e.MM.Headers), mms.Cc.All(e.MM.Headers), mms.Bcc.All(e.MM.Headers)} {
			if slices.ContainsFunc(addresses, func(address string) bool { return e.MM.Origin.UserAt(address).Has(got.Address) }) {
				fields = append(fields, []string{"To", "Cc", "Bcc"}[i])
			}
		}
		if got.Field != "" && fields != nil {
			r = rules.Worst(r, rules.Wrong(recipientField(e, got)).Due(fields[0]).Unless(slices.Contains(fields, got.Field), "%s:%s, who was in %s", got.Field, got.Address, strings.Join(fields, " and ")))
		}
	}
	return r
}
