package steps

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

// senderPageSteps have a sender under test push, and judge what it sends and what it reports.
func senderPageSteps() []step {
	pushes := func(change func(call, *pushsender.Push)) func(call) result {
		return func(c call) result {
			p := c.newPush(c.user(0), hook.Inline)
			change(c, &p)
			return c.senderPushes(c.user(0), p)
		}
	}
	sized := func(mode hook.Mode) func(call) result {
		return func(c call) result {
			p := c.newPush(c.user(1), mode)
			p.Files[0].Data = filler(c.number(0))
			return c.startPush(c.user(1), p, pushesByMessage)
		}
	}
	return []step{
		{"the push sender pushes a short text to {user}", pushes(func(call, *pushsender.Push) {})},
		{"the push sender pushes a short text to {user} by any method", pushes(func(_ call, p *pushsender.Push) { p.Mode = "" })},
		{"the push sender pushes a short text to {user} by reference", pushes(func(_ call, p *pushsender.Push) { p.Mode = hook.Indirect })},
		{"the push sender pushes content that is easily damaged to {user}", pushes(func(c call, p *pushsender.Push) { p.Files[0] = c.fragile() })},
		{"the push sender pushes a short text to {user} for all applications", pushes(func(c call, p *pushsender.Push) {
			p.Mode, p.Applications = "", c.profile.Push.Apps()
		})},
		{"the push sender pushes a short text to {user} for a trusted initiator", pushes(func(c call, p *pushsender.Push) {
			if p.Initiator = "sip:initiator@" + c.profile.Domain; !c.profile.Has(catalog.PageMode) {
				p.Mode = ""
			}
		})},
		{"the push sender is asked to push {int} bytes to {user}", sized("")},
		{"the push sender is asked to push {int} bytes to {user} in a MESSAGE", sized(hook.Inline)},
		{"the push sender is asked to push two short texts to {user} at once", call.pushesTwice},
		{"the HSP answers pushes to {user} with {int}", func(c call) result {
			return c.treatPushes(func(p *hsp.PushPolicy) { p.Answer = int(c.number(1)) })
		}},
		{"the HSP is slow to answer pushes to {user}", func(c call) result {
			return c.treatPushes(func(p *hsp.PushPolicy) { p.Delay = c.quietTime() })
		}},
		{"the push sender knows that {user}'s receiver takes only the method {string}", func(c call) result {
			return c.tellCapabilities(hook.PushFields{Methods: []string{c.args[1]}})
		}},
		{"the push sender knows that {user}'s receiver takes only the type {string}", func(c call) result {
			return c.tellCapabilities(hook.PushFields{Types: []string{c.args[1]}})
		}},
		{"the HSP receives the MESSAGE", func(c call) result { _, r := c.pushSent(); return r }},
		{"the HSP receives no request with the method {string}", func(c call) result {
			return c.pushes().forbid(c.quietTime(), func(e *pushEvent) bool { return e.FromSUT() && e.Is(c.args[0]) })
		}},
		{"the HSP receives no MESSAGE of more than 1300 bytes", func(c call) result {
			return c.pushes().forbid(c.quietTime(), func(e *pushEvent) bool { return e.FromSUT() && e.Is(sip.MESSAGE) && len(e.Data) > sippush.Limit })
		}},
		{"the body of the MESSAGE is the content", call.carriesContent},
		{"the reference leads to the content", call.referenceWorks},
		{"the push sender does not send the push again", call.doesNotRepeat},
		{"the push sender reports the outcome {string} for {user}", func(c call) result {
			return c.reportsOutcome(c.user(1), func(o hook.Outcome) bool { return o == hook.Outcome(c.args[0]) })
		}},
		{"the push sender reports a failure for {user}", func(c call) result {
			return c.reportsOutcome(c.user(0), func(o hook.Outcome) bool { return o != hook.Accepted && o != hook.Pending })
		}},
		{"the push sender reports no failure for {user}", func(c call) result {
			if r := c.reportsOutcome(c.user(0), func(o hook.Outcome) bool { return o == hook.Accepted }); r.Outcome != rules.Skipped {
				return r
			}
			return result{} // the wire has shown enough
		}},
	}
}

func (c call) treatPushes(change func(*hsp.PushPolicy)) result {
	c.session.HSP.Treat(c.user(0).User, func(p *hsp.Policy) { change(&p.Push) })
	return result{}
}

func isPushFromSUT(e *pushEvent) bool { return e.FromSUT() && e.StartsPush() }

// pushSent waits for the request that starts the latest push, and lets it run its course.
func (c call) pushSent() (*pushEvent, result) {
	if c.push.refusal != "" {
		return nil, rules.Unclear("%s", c.push.refusal)
	}
	e, r := c.pushes().expect(catalog.HSP, isPushFromSUT)
	if e != nil {
		c.pushes().answer(e, func(a *pushEvent) bool {
			return a.Request != nil && isPushFromSUT(a.Request) && a.SIP.IsFinal() && a.SIP.Status != 407
		})
	}
	return e, r
}

// senderPushes has a sender under test push, and waits for its request and the answer to it.
func (c call) senderPushes(actor *lab.Actor, p pushsender.Push) result {
	return inTurn(func() result { return c.startPush(actor, p, pushesByMessage) }, func() result {
		_, r := c.pushSent()
		return given(r, pushesByMessage)
	})
}

// pushesTwice waits for both MESSAGEs. A sender that turns the second push down, or drops it, cannot be judged by it.
func (c call) pushesTwice() result {
	actor := c.user(0)
	r := c.startPush(actor, c.newPush(actor, hook.Inline), pushesByMessage)
	since := c.since
	if r.Holds() {
		r = c.startPush(actor, c.newPush(actor, hook.Inline), pushesByMessage)
	}
	if c.since = since; r.Holds() && c.push.refusal != "" {
		return rules.NotUsed("it takes one push at a time: %s", c.push.refusal)
	}
	c.until(c.quietTime()+c.answerTime(), func() bool { return !r.Holds() || len(c.pushes().recent(isPushFromSUT)) > 1 })
	c.until(c.quietTime()+c.answerTime(), func() bool {
		return !slices.ContainsFunc(c.pushes().recent(isPushFromSUT), func(e *pushEvent) bool { return e.Final == nil })
	})
	return r
}

func (c call) tellCapabilities(known hook.PushFields) result {
	actor := c.user(0)
	r := c.order(actor, hook.Request{Action: hook.Capabilities, PushFields: known})
	if r.Holds() {
		c.session.Defer(func(ctx context.Context) {
			newCall(ctx, c.World, nil).ask(actor, hook.Request{Action: hook.Capabilities})
		})
	}
	return r
}

// carriesContent lets the sender wrap the content, since the spec leaves the form of the body open.
func (c call) carriesContent() result {
	e, r := c.pushSent()
	if e == nil {
		return given(r, pushesByMessage)
	}
	want := c.push.latest.Files[0].Data
	if len(e.SIP.Body) > len(want) && push.Encloses(e.SIP, want) {
		return shownBy(e, rules.Note("the content is wrapped in %s", e.SIP.Get("Content-Type")))
	}
	return shownBy(e, rules.SameBytes(want, e.SIP.Body))
}

func (c call) referenceWorks() result {
	e, r := c.pushSent()
	if e == nil {
		return given(r, pushesByMessage)
	}
	_, target, _ := push.Reference(e.SIP)
	u, err := url.Parse(target)
	if err != nil || !strings.HasPrefix(u.Scheme, "http") {
		return result{} // the rule judges the URL, and other schemes are the sender's choice
	}
	_, err = c.session.ContentClient(httpnet.Config{}, "").Resolve(u)
	if lack := new(lab.LackError); errors.As(err, &lack) {
		return rules.Skip("%v", err)
	}
	if r = c.terminalReceives(c.session.Actors[0]); r.Outcome == rules.Broken {
		r.Found = "at " + target + ": " + r.Found
	}
	return r
}

// doesNotRepeat looks for a new transaction. The answer to a challenge is none.
func (c call) doesNotRepeat() result {
	answer := c.pushes().await(c.answerTime(), func(e *pushEvent) bool { return e.Answers(sip.MESSAGE) && e.SIP.Status != 407 })
	if answer == nil {
		return rules.Unclear("the MESSAGE got no answer").Because(pushesByMessage)
	}
	return c.pushes().forbid(c.quietTime(), func(e *pushEvent) bool { return isPushFromSUT(e) && e.Seq > answer.Seq })
}

// reportsOutcome waits while the push is pending. A sender that is trying again has shown that it reads the answer as retry.
func (c call) reportsOutcome(actor *lab.Actor, acceptable func(hook.Outcome) bool) (r result) {
	var outcome hook.Outcome
	c.poll(func() bool {
		var response hook.Response
		response, r = c.askFor(actor, hook.Status)
		outcome = response.Outcome
		retries := len(c.pushes().recent(isPushFromSUT)) > 1 && acceptable(hook.Retry)
		if retries && outcome == hook.Pending || outcome == hook.NoResources {
			outcome = hook.Retry
		}
		return !r.Holds() || outcome != hook.Pending
	})
	known := []hook.Outcome{hook.Pending, hook.Accepted, hook.Retry, hook.Refused, hook.Undeliverable, hook.UnsupportedType}
	switch {
	case !r.Holds():
		return r
	case !slices.Contains(known, outcome):
		return rules.Unclear("the hook %q gave the outcome %q; allowed: %v", hook.Status, outcome, known)
	}
	return rules.Require(acceptable(outcome), "the outcome %q", outcome)
}
