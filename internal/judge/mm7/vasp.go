package mm7

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// vaspRules hold a VASP's requests against what its hook was asked for.
func vaspRules() []rule {
	const refers = "the request names the MM by the MessageID that the relay gave it"
	return slices.Concat(
		rules.When(is(mm7.SubmitReq),
			rules.New("MM7-12.1.4-13", "the SubmitReq has the recipients that were asked for", has("Recipients", hasRecipients)),
			rules.New("MM7-12.1.4-14", "the SubmitReq has the content that was asked for", asWished(hook.Submit, hasContent)),
			rules.New("MM7-12.1.4-15", "the SubmitReq has the subject, class, priority and report requests that were asked for", asWished(hook.Submit, hasHeaders))),
		rules.When(is(mm7.CancelReq), rules.New("MM7-12.3.4-1", refers, has("MessageID", refersToMM))),
		rules.When(is(mm7.ReplaceReq),
			rules.New("MM7-12.3.4-2", refers, has("MessageID", refersToMM)),
			rules.New("MM7-12.3.4-3", "the ReplaceReq has the new content", asWished(hook.Replace, hasContent))),
		rules.When(func(e *event) bool { return e.IsMM7(mm7.ExtendedCancelReq, mm7.ExtendedReplaceReq) && e.MM != nil },
			rules.New("MM7-8.7-3", refers, refersToMM)),
	)
}

func asWished(action hook.Action, check func(*event, hook.Request) result) func(*event) result {
	return func(e *event) result {
		switch call := e.Last(func(c *event) bool { return c.Kind == trace.HookCalled && c.Hook().Action == action }); {
		case call == nil:
			return result{}
		case e.MM7.Unreadable:
			return Unreadable(e)
		default:
			return check(e, call.Hook())
		}
	}
}

// hasRecipients lets a VASP give each recipient a request of its own.
func hasRecipients(e *event) result {
	r := asWished(hook.Submit, func(e *event, wish hook.Request) result {
		for _, address := range e.MM7.Recipients() {
			if !slices.ContainsFunc(wish.To, func(to string) bool { return e.UserAt(to).Has(address) }) {
				return rules.Wrong(e.ElementField("Recipients")).Breach("the recipient %s, for %v", address, wish.To)
			}
		}
		return rules.Wrong(e.ElementField("Recipients")).Unless(len(e.MM7.Recipients()) > 0, "only recipients with displayOnly")
	})(e)
	if r.Outcome == rules.NotSeen {
		return rules.OK()
	}
	return r
}

func hasContent(e *event, wish hook.Request) result {
	want := wish.Content()
	return flow.Carries(&want, e.Content)
}

func hasHeaders(e *event, wish hook.Request) result {
	wished := mms.New(mms.SendReq, "", mms.V12)
	for _, h := range wish.Headers {
		if header, err := mms.ParseHeader(mms.SendReq, h.Name, h.Value); err == nil {
			wished.Add(header)
		}
	}
	// Without the element, an MM from a VASP may be taken to be informational.
	if class, _ := mms.MessageClass.Get(wished); class == mms.ClassInformational && !e.MM.Headers.Has(mms.MessageClass.Field()) {
		wished.Remove(mms.MessageClass.Field().String())
	}
	return compare(e, wished, e.MM.Headers, mms.Subject.Field(), mms.MessageClass.Field(), mms.Priority.Field(), mms.DeliveryReport.Field(), mms.ReadReport.Field())
}
