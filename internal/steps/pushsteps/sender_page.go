package pushsteps

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1siplab"
	"github.com/mmspec/mmspec/internal/lab/pushlab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/pushsender"
)

const pushesByMessage = "PUSH-7.1.2-12"

func (c Call) asksToPushText(actor *lab.Actor) result {
	return c.StartPush(actor, c.newPush(actor, hook.Inline), pushesByMessage)
}

func (c Call) pushesFragile(actor *lab.Actor) result {
	p := c.newPush(actor, hook.Inline)
	p.Files[0] = c.fragile()
	return c.senderPushes(actor, p)
}

func (c Call) pushesForAllApplications(actor *lab.Actor) result {
	p := c.newPush(actor, anyMode)
	p.Applications = c.Profile.Push.Apps()
	return c.senderPushes(actor, p)
}

func (c Call) pushesForInitiator(actor *lab.Actor) result {
	p := c.newPush(actor, hook.Inline)
	p.Initiator = "sip:initiator@" + c.Profile.Domain
	if !c.Profile.Has(catalog.PageMode) {
		p.Mode = anyMode
	}
	return c.senderPushes(actor, p)
}

func (c Call) setsPushAnswer(actor *lab.Actor, status int64) result {
	return c.treatPushes(actor, func(p *hsp.PushPolicy) { p.Answer = int(status) })
}

func (c Call) delaysPushAnswers(actor *lab.Actor) result {
	return c.treatPushes(actor, func(p *hsp.PushPolicy) { p.Delay = c.QuietTime() })
}

func (c Call) knowsMethod(actor *lab.Actor, method string) result {
	return c.tellCapabilities(actor, hook.PushFields{Methods: []string{method}})
}

func (c Call) knowsType(actor *lab.Actor, contentType string) result {
	return c.tellCapabilities(actor, hook.PushFields{Types: []string{contentType}})
}

func (c Call) sendsPush() result {
	_, r := c.pushSent()
	return r
}

func (c Call) sendsNoRequest(method string) result {
	return c.Pushes().Forbid(c.QuietTime(), func(e *event) bool { return e.FromSUT() && e.Is(method) })
}

func (c Call) sendsNoLargeMessage() result {
	return c.Pushes().Forbid(c.QuietTime(), func(e *event) bool { return e.FromSUT() && e.Is(sip.MESSAGE) && len(e.Data) > sippush.Limit })
}

// anyMode leaves it to the sender how it pushes.
const anyMode hook.Mode = ""

func pushesIn(mode hook.Mode) func(Call, *lab.Actor) result {
	return func(c Call, actor *lab.Actor) result { return c.senderPushes(actor, c.newPush(actor, mode)) }
}

func pushesBytesIn(mode hook.Mode) func(Call, int64, *lab.Actor) result {
	return func(c Call, size int64, actor *lab.Actor) result {
		p := c.newPush(actor, mode)
		p.Files[0].Data = media.Filler(size)
		return c.StartPush(actor, p, pushesByMessage)
	}
}

func (c Call) treatPushes(actor *lab.Actor, change func(*hsp.PushPolicy)) result {
	mm1siplab.Of(c.Session.Lab).HSP.Treat(actor.User, func(p *hsp.Policy) { change(&p.Push) })
	return result{}
}

func isPushFromSUT(e *event) bool { return e.FromSUT() && e.StartsPush() }

// pushSent waits for the request that starts the latest push, and lets it run its course.
func (c Call) pushSent() (*event, result) {
	if c.state.refusal != "" {
		return nil, rules.Unclear("%s", c.state.refusal)
	}
	e, r := c.Pushes().Expect(catalog.HSP, isPushFromSUT)
	if e != nil {
		c.Pushes().Answer(e, func(a *event) bool {
			return a.Request != nil && isPushFromSUT(a.Request) && a.SIP.IsFinal() && a.SIP.Status != 407
		})
	}
	return e, r
}

// senderPushes has a sender under test push, and waits for its request and the answer to it.
func (c Call) senderPushes(actor *lab.Actor, p pushsender.Push) result {
	return steps.InTurn(func() result { return c.StartPush(actor, p, pushesByMessage) }, func() result {
		_, r := c.pushSent()
		return steps.Given(r, pushesByMessage)
	})
}

// pushesTwice waits for both MESSAGEs. A sender that turns the second push down, or drops it, cannot be judged by it.
func (c Call) pushesTwice(actor *lab.Actor) result {
	r := c.StartPush(actor, c.newPush(actor, hook.Inline), pushesByMessage)
	since := c.Since
	if r.Holds() {
		r = c.StartPush(actor, c.newPush(actor, hook.Inline), pushesByMessage)
	}
	c.Since = since
	if r.Holds() && c.state.refusal != "" {
		return rules.NotUsed("it takes one push at a time: %s", c.state.refusal)
	}
	c.Until(c.QuietTime()+c.AnswerTime(), func() bool { return !r.Holds() || len(c.Pushes().Recent(isPushFromSUT)) > 1 })
	c.Until(c.QuietTime()+c.AnswerTime(), func() bool {
		return !slices.ContainsFunc(c.Pushes().Recent(isPushFromSUT), func(e *event) bool { return e.Final == nil })
	})
	return r
}

func (c Call) tellCapabilities(actor *lab.Actor, known hook.PushFields) result {
	r := c.Order(actor, hook.Request{Action: hook.Capabilities, PushFields: known})
	if r.Holds() {
		c.Defer(func(later steps.Call) { later.Ask(actor, hook.Request{Action: hook.Capabilities}) })
	}
	return r
}

// carriesContent lets the sender wrap the content, since the spec leaves the form of the body open.
func (c Call) carriesContent() result {
	e, r := c.pushSent()
	if e == nil {
		return steps.Given(r, pushesByMessage)
	}
	want := c.state.latest.Files[0].Data
	if len(e.SIP.Body) > len(want) && push.Encloses(e.SIP, want) {
		return steps.ShownBy(e, rules.Note("the content is wrapped in %s", e.SIP.Get("Content-Type")))
	}
	return steps.ShownBy(e, rules.SameContent(e.SIP.BodyField(), want, e.SIP.Body))
}

func (c Call) referenceWorks() result {
	e, r := c.pushSent()
	if e == nil {
		return steps.Given(r, pushesByMessage)
	}
	_, target, _ := push.Reference(e.SIP)
	u, err := url.Parse(target)
	if err != nil || !strings.HasPrefix(u.Scheme, "http") {
		return result{} // the rule judges the URL, and other schemes are the sender's choice
	}
	_, err = pushlab.ContentClient(c.Session.Site, httpnet.Config{}, "").Resolve(u)
	if lack := new(lab.LackError); errors.As(err, &lack) {
		return rules.Skip("%v", err)
	}
	r = c.terminalReceives(c.Session.Actors[0])
	if r.Outcome == rules.Broken {
		r.Found = "at " + target + ": " + r.Found
	}
	return r
}
