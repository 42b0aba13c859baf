package mm4

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// addressRules judge whom an MM4_forward.REQ is from and for.
func addressRules() []rule {
	return []rule{
		row("1.4-5", "the MM4_forward.REQ names the recipients that it is routed to", namesRouted),
		row("1.3-2", "the MM4_forward.REQ also lists the To and Cc recipients that it is not routed to", listsOthers),
		row("1.4-6", "the MM4_forward.REQ is From whoever last submitted or forwarded the MM", func(e *event) result {
			if isAnonymous(e) {
				return result{}
			}
			return isFromSender(e)
		}),
		row("1.3-4", "the MM4_forward.REQ is From the hidden sender's real address", func(e *event) result {
			if !isAnonymous(e) {
				return result{}
			}
			return isFromSender(e)
		}),
	}
}

func isAnonymous(e *event) bool { return e.MM != nil && e.MM.IsHidden() && e.MM.Original == nil }

func isFromSender(e *event) result {
	from, stated := mm4.From.Get(e.Mail)
	if !stated || e.MM == nil {
		return e.Partly(rules.Malformed(field(e, mm4.From)).Unless(stated, "%s", shown(e, mm4.From)))
	}
	return rules.Changed(field(e, mm4.From), e.MM.Sender.Address()).Unless(e.MM.Sender.Has(from.Mailbox()), "%s, for an MM from %s", shown(e, mm4.From), e.MM.Sender.Address())
}

func lists(e *event, user profile.User, keys ...mm4.AddressKey) bool {
	return slices.ContainsFunc(keys, func(k mm4.AddressKey) bool {
		return slices.ContainsFunc(k.All(e.Mail), func(a mm4.Address) bool { return user.Has(a.Mailbox()) })
	})
}

// openRecipients returns the MM's To and Cc recipients.
func openRecipients(e *event) []profile.User {
	var users []profile.User
	for _, address := range slices.Concat(mms.To.All(e.MM.Headers), mms.Cc.All(e.MM.Headers)) {
		users = append(users, e.UserAt(address))
	}
	return users
}

func namesRouted(e *event) result {
	if e.MM == nil {
		if e.Mail.Has(mm4.To.Name()) || e.Mail.Has(mm4.Cc.Name()) {
			return e.Partly(rules.OK())
		}
		return result{} // it may be for Bcc recipients alone
	}
	var results []result
	for _, path := range e.Envelope.To {
		user := e.UserAt(path)
		open := slices.ContainsFunc(openRecipients(e), func(u profile.User) bool { return u.Has(path) })
		switch {
		case !e.MM.IsFor(user):
			results = append(results, rules.Wrong(e.Envelope.RecipientsField()).Breach("RCPT TO:<%s>, who is no recipient of the MM", path))
		case open:
			results = append(results, rules.Changed(field(e, mm4.To), path).Unless(lists(e, user, mm4.To, mm4.Cc), "RCPT TO:<%s>, who is in neither To nor Cc", path))
		case len(e.Envelope.To) > 1 && lists(e, user, mm4.To, mm4.Cc, mm4.Bcc):
			results = append(results, rules.Forbidden(e.Mail.FieldWith(mm4.AddressOf(path, "").Local, mm4.Bcc.Name(), mm4.To.Name(), mm4.Cc.Name())).Doubt("the Bcc recipient %s in the headers of a mail that others get too", path))
		default:
			results = append(results, rules.OK())
		}
	}
	return rules.Worst(results...)
}

func listsOthers(e *event) result {
	if e.MM == nil {
		return result{}
	}
	var results []result
	for _, user := range openRecipients(e) {
		if !slices.ContainsFunc(e.Envelope.To, user.Has) {
			results = append(results, rules.Changed(field(e, mm4.To), user.Address()).Unless(lists(e, user, mm4.To, mm4.Cc), "%s is in neither To nor Cc", user.Address()))
		}
	}
	return rules.Worst(results...)
}
