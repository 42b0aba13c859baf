package mm7

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// deliveryRules follow a subscriber's MM to the VASP (12.2).
func deliveryRules() []rule {
	return slices.Concat(
		rules.When(is(mm7.DeliverReq), rules.New("MM7-12.2.4-1", "the DeliverReq names the sender of the MM", has("Sender", func(e *event) result {
			if e.MM.IsHidden() {
				return rules.OK()
			}
			return names(e, "Sender", e.MM.Sender)
		}))),
		rules.When(func(e *event) bool { return e.IsMM7(mm7.DeliverReq) && e.MM != nil && !e.MM7.Unreadable },
			rules.New("MM7-12.2.4-2", "the VASP gets the subject that the sender gave", handsOver(mms.Subject.Field())),
			rules.New("MM7-12.2.4-3", "the VASP gets the priority that the sender gave", handsOver(mms.Priority.Field())),
			rules.New("MM7-12.2.4-4", "the VASP gets each part that the sender attached", func(e *event) result { return flow.Carries(e.MM.Content, e.Content) }),
			rules.New("MM7-12.2.4-5", "any Recipients of the DeliverReq include one that the MM was sent to", listsRecipient),
			rules.New("MM7-12.2.4-6", "any TimeStamp of the DeliverReq is when the MM was submitted", func(e *event) result {
				if e.MM7.Get("TimeStamp") == "" {
					return rules.NotUsed("the DeliverReq has no TimeStamp")
				}
				return dated(e, "TimeStamp", e.MM.Times()...)
			}),
			rules.New("MM7-7.1.18-2", "the VASP gets the application identifiers that the sender gave", handsOver(applicationFields()...))),
	)
}

// names is OK if an element holds the address of one of the users, or one that has been made unreadable on purpose.
func names(e *event, element string, users ...profile.User) result {
	all := e.MM7.Addresses(element)
	for _, a := range all {
		if a.Coded {
			return rules.Note("%s is encrypted or obfuscated", element)
		}
		if slices.ContainsFunc(users, func(u profile.User) bool { return u.Has(a.MMS()) }) {
			return rules.OK()
		}
	}
	if len(users) == 0 {
		return rules.OK()
	}
	return rules.Wrong(e.ElementField(element)).Due(users[0].Address()).Breach("%s %s, for %s", element, all[0].Value, users[0].Address())
}

// dated leaves a date that cannot be read to the rule on values, and lets one with no zone be in any.
func dated(e *event, element string, times ...time.Time) result {
	const widestZone = 14 * time.Hour
	switch date, zoned, ok := mm7.ParseDate(e.MM7.Get(element)); {
	case !ok:
		return rules.Unclear("%s cannot be read", element).Because("MM7-12.9-3")
	case !zoned && date.Sub(times[0]).Abs() < widestZone+flow.ClockSkew:
		return rules.Note("%s names no time zone", element)
	default:
		return rules.Wrong(e.ElementField(element)).Unless(flow.Near(date, times...), "%s, for about %s", describe(e.MM7, element), mm7.FormatDate(times[0]))
	}
}

// handsOver only doubts a loss, since the elements are optional.
func handsOver(fields ...mms.Field) func(*event) result {
	return func(e *event) result {
		got := interwork.FromMM7(e.MM7).Headers
		r := compare(e, e.MM.Headers, got, slices.DeleteFunc(slices.Clone(fields), func(f mms.Field) bool { return !got.Has(f) })...)
		if r.Holds() {
			if r = compare(e, e.MM.Headers, got, fields...); !r.Holds() {
				r.Outcome = rules.Disputed
			}
		}
		if !r.Holds() {
			r.Found += " (from MM1 to MM7)"
		}
		return r
	}
}

func listsRecipient(e *event) result {
	all := slices.Concat(e.MM7.Addresses("To"), e.MM7.Addresses("Cc"), e.MM7.Addresses("Bcc"))
	if len(all) == 0 {
		return rules.NotUsed("the DeliverReq has no Recipients")
	}
	sentTo := func(a mm7.Address) bool {
		return a.Coded || a.Value == e.Profile.MM7.ShortCode || slices.ContainsFunc(e.MM.Recipients, func(u profile.User) bool { return u.Has(a.MMS()) })
	}
	return rules.Wrong(e.ElementField("Recipients")).Unless(slices.ContainsFunc(all, sentTo), "the recipient %s", all[0].Value)
}
