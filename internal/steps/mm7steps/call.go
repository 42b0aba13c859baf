package mm7steps

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	mm7rules "github.com/mmspec/mmspec/internal/judge/mm7"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

func (c call) setsQuirk(quirk mm7net.Quirk) result {
	c.nextQuirk = quirk
	return result{}
}

func (c call) takesCredentials() result {
	return c.withReply(func(e *flow.Event) result {
		return rules.Wrong(e.StartField()).Unless(e.Status() != http.StatusUnauthorized && e.Status() != http.StatusForbidden, "%s", describeReply(e))
	})
}

func (c call) givesStatus(codes steps.Codes) result {
	return c.withAdmission(func(e *flow.Event) result {
		return wrongReply(e).Due(codes.Only()).Unless(codes.Has(int(e.MM7.Status())), "%s", describeReply(e))
	})
}

func (c call) answersWith(t mm7.Type) result {
	return c.withAdmission(func(e *flow.Event) result {
		return rules.Wrong(e.TypeField()).Due(string(t)).Unless(e.IsMM7(t), "%s", describeReply(e))
	})
}

func (c call) faultsTransaction() result {
	return c.withAdmission(func(e *flow.Event) result {
		if e.MM7 == nil || e.MM7.Fault == nil {
			return rules.Wrong(e.ElementField("faultcode")).Due(mm7.TransactionFault).Breach("%s", describeReply(e))
		}
		suspect := rules.Wrong(e.ElementField("faultcode")).Due(mm7.TransactionFault)
		if e.MM7.Fault.Code == mm7.TransactionFault {
			suspect = rules.Forbidden(e.ElementField("detail"))
		}
		return suspect.Unless(e.MM7.Fault.Code == mm7.TransactionFault && !e.MM7.Fault.HasDetail, "the fault %s in %s", e.MM7.Fault.Code, describeReply(e))
	})
}

func (c call) givesCredentials() result {
	e, r := c.MMs().Expect(c.Profile.MM7Peer(), func(e *flow.Event) bool {
		return e.FromSUT() && e.IsCall() && e.HTTP.Has("Authorization") && digest.IsDigest(e.HTTP.Get("Authorization")) == c.Profile.MM7.Digest
	})
	if challenged := c.MMs().Recent(func(e *flow.Event) bool { return !e.FromSUT() && e.OnMM7() && e.Status() == 401 }); e == nil && len(challenged) == 0 {
		return steps.Given(r, c.Cause)
	}
	return r
}

func (c call) receivesNoCall(t mm7.Type) result {
	return c.MMs().Forbid(c.QuietTime(), func(e *flow.Event) bool { return e.FromSUT() && concerns(e, t) })
}

// hasElement reports whether a request has the element with that value or, given none, lacks it.
func hasElement(request *flow.Event, want steps.Field) bool {
	names := func(a mm7.Address) bool { return a.Coded || request.UserAt(want.Value).Has(a.MMS()) }
	return strings.EqualFold(request.MM7.Get(want.Name), want.Value) || want.Value != "" && slices.ContainsFunc(request.MM7.Addresses(want.Name), names)
}

// post sends the SUT a request as a new action. How it is answered is for a later step to judge.
func (c call) post(client mm7net.Client, request *mm7.Message, with elements, cause string) result {
	c.Act(cause)
	for _, element := range with {
		mm7.Edit(request, element.Name, element.Value)
	}
	c.quirk = c.nextQuirk
	c.nextQuirk = mm7net.NoQuirk
	if c.quirk.SpoilsLogin() && client.Login.Username == "" {
		return rules.Skip("the profile gives the %s no username for MM7", c.Profile.MM7Peer().Title())
	}
	client.Login = c.quirk.Login(client.Login)
	body := c.quirk.Body(request)
	c.Within(2, func(ctx context.Context) error {
		_, err := client.Post(ctx, body)
		return err
	})
	if len(c.MMs().Recent(isPeersCall)) == 0 {
		return rules.Unclear("the request could not be sent to %s: %v", client.URL, c.Problem)
	}
	return result{}
}

// concerns leaves out a request about some MM of before the scenario.
func concerns(e *flow.Event, t mm7.Type) bool { return e.IsMM7(t) && e.MM != nil }

func isPeersCall(e *flow.Event) bool { return e.IsCall() && !e.FromSUT() }

// awaitCall waits for a request of the SUT and, after any challenge, for the peer's answer to it.
func (c call) awaitCall(match func(*flow.Event) bool) (*flow.Event, result) {
	e, r := c.MMs().Expect(c.Profile.MM7Peer(), func(e *flow.Event) bool { return e.FromSUT() && e.IsCall() && match(e) })
	if e != nil {
		c.MMs().Await(c.AnswerTime(), func(a *flow.Event) bool {
			return a.Request.IsCall() && a.Request.FromSUT() && match(a.Request) && a.Status() != http.StatusUnauthorized
		})
		return e, r
	}
	unreadable := func(e *flow.Event) bool {
		return e.FromSUT() && e.IsCall() && e.MM7 != nil && !e.MM7.Type().IsRequest()
	}
	if garbled := c.MMs().Recent(unreadable); len(garbled) > 0 {
		return nil, steps.ShownBy(garbled[0], mm7rules.Unreadable(garbled[0]))
	}
	return nil, r.Because(c.Cause)
}

func (c call) expectCall(t mm7.Type, with elements) result {
	first, r := c.awaitCall(func(e *flow.Event) bool { return concerns(e, t) })
	if first == nil {
		return r
	}
	unmet := func(e *flow.Event) int {
		return slices.IndexFunc(with, func(want steps.Field) bool { return !hasElement(e, want) })
	}
	if e, _ := c.awaitCall(func(e *flow.Event) bool { return concerns(e, t) && unmet(e) < 0 }); e != nil {
		return steps.ShownBy(e, rules.OK())
	}
	want := with[unmet(first)]
	if first.MM7.Find(want.Name) == nil && first.MM7.IsIncomplete() {
		return steps.ShownBy(first, rules.Unclear("%s with no %s", first.Name(), want.Name))
	}
	suspect := rules.Wrong(first.ElementField(want.Name)).Due(want.Value)
	if want.Value == "" {
		suspect = rules.Forbidden(first.ElementField(want.Name))
	}
	return steps.ShownBy(first, suspect.Breach("no %s with %s: %s", t, want.Name, want.Value))
}
