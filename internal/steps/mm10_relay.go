package steps

import (
	"context"
	"net/http"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/mscf"
)

// interrogates is the requirement that most scenarios on MM10 rest on, with a relay under test.
const interrogates = "MM10-4.1.2-1"

// A keying says what service key a scenario needs a trigger to have.
type keying int

const (
	anyKey keying = iota
	someKey
	noKey
)

// triggerSteps set up a relay under test and the simulated MSCF, and watch what passes between them.
func triggerSteps() []step {
	sets := func(k keying) func(call) result {
		return func(c call) result { return c.setsTrigger(c.args[0], c.user(1), k) }
	}
	return []step{
		{"a trigger on {trigger} is set for {user}", sets(anyKey)},
		{"a trigger on {trigger} is set for {user}, with a service key", sets(someKey)},
		{"a trigger on {trigger} is set for {user}, with no service key", sets(noKey)},
		{"a trigger on MM7 submission by profile is set for the VASP", func(c call) result {
			return c.setsTrigger(triggerNames()[diameter.MM7Profile], c.session.Actors[0], anyKey)
		}},
		{"the MSCF will answer{avps}", withAVPs(func(c call, lines []string) result { return c.script(nil, mscf.Rule{Answer: lines}) })},
		{"the MSCF will not answer", func(c call) result { return c.script(nil, mscf.Rule{Silent: true}) }},
		{"the MSCF will be slow to answer about {user}{avps}", withAVPs(func(c call, lines []string) result {
			return c.script(c.user(0), mscf.Rule{Answer: lines, Delay: profile.Duration(c.answerTime() / 4)})
		})},
		{"the MSCF will first send an answer to no request{avps}", withAVPs(func(c call, lines []string) result {
			return c.script(nil, mscf.Rule{Decoy: append([]string{}, lines...)})
		})},
		{"the MSCF receives an MPR{avps}", withAVPs(call.receivesMPR)},
		{"the MSCF receives no MPR", func(c call) result {
			if len(c.profile.MM10.Triggers) > 0 {
				return rules.Skip("mm10.triggers hold for every user, so there is no MM that matches none")
			}
			return c.diameter().forbid(c.quietTime(), isMPR)
		}},
		{"the relay does not ask again", func(c call) result {
			refused := c.diameter().latest(func(e *mm10.Event) bool { return e.Is(diameter.MPA) && e.Diameter.Result()/1000 == 5 })
			if refused == nil {
				return rules.Unclear("no MPR has met a permanent failure").Because(interrogates)
			}
			return c.diameter().forbid(c.quietTime(), func(e *mm10.Event) bool {
				return isMPR(e) && e.Seq > refused.Seq && e.Diameter.Get(diameter.TriggerEvent) == refused.Request.Diameter.Get(diameter.TriggerEvent)
			})
		}},
		{"the relay has had time to connect again", func(c call) result { c.session.AwaitMSCF(c.ctx); return result{} }},
		{"{user} submits {mm} to {users}, and the gateway gives the IMSI {string}", call.submitsWithIMSI},
		{"{user} and {user} each submit an MM to {user}, and the MSCF's answers cross", call.submitTogether},
	}
}

func isMPR(e *mm10.Event) bool { return e.FromSUT() && e.Is(diameter.MPR) }

// setsTrigger uses one that the profile declares for all users, or else has the hook set it until the scenario ends.
func (c call) setsTrigger(name string, actor *lab.Actor, k keying) result {
	t := hook.Trigger{Event: diameter.Trigger(slices.Index(triggerNames(), name))}
	if c.session.MM10() == nil {
		return rules.Skip("the profile lacks peers.mscf.diameter")
	}
	c.trigger = t.Event
	for _, standing := range c.profile.MM10.Standing() {
		if standing.Event == t.Event && k != anyKey && (standing.ServiceKey != "") != (k == someKey) {
			return rules.Skip("the service key of that trigger is fixed by mm10.triggers")
		} else if standing.Event == t.Event {
			return result{}
		}
	}
	if k == someKey {
		t.ServiceKey = "mmspec"
	}
	triggers := []hook.Trigger{t}
	if earlier := c.mms().latest(func(e *flow.Event) bool { return e.Hook().Action == hook.SetTriggers && e.User.Is(actor.User.Public) }); earlier != nil {
		triggers = append(triggers, slices.DeleteFunc(slices.Clone(earlier.Hook().Triggers), func(old hook.Trigger) bool { return old.Event == t.Event })...)
	}
	r := c.order(actor, hook.Request{Action: hook.SetTriggers, Triggers: triggers})
	if r.Outcome == rules.Skipped {
		return rules.Skip("the profile has no hook for %q, and no event %d in mm10.triggers", hook.SetTriggers, t.Event)
	}
	c.session.Defer(func(ctx context.Context) {
		newCall(ctx, c.World, nil).order(actor, hook.Request{Action: hook.SetTriggers})
	})
	return r
}

// script has the MSCF follow a rule for the scenario's trigger, or only for MPRs that name one actor. It lets other triggers pass.
func (c call) script(actor *lab.Actor, rule mscf.Rule) result {
	if c.session.MM10() == nil {
		return rules.Skip("the profile lacks peers.mscf.diameter")
	}
	own, standing := c.trigger, c.profile.MM10.Standing()
	c.session.Script(func(request *diameter.Message) mscf.Rule {
		event, _ := request.Trigger()
		if event != own && slices.ContainsFunc(standing, func(t hook.Trigger) bool { return t.Event == event }) ||
			actor != nil && !slices.ContainsFunc(request.Addresses(), actor.User.Has) || !mm10.IsAnswerable(request) {
			return mscf.Rule{}
		}
		return rule
	})
	return result{}
}

// receivesMPR waits for an MPR on the scenario's trigger. A relay may leave that on delivery until the MM is retrieved.
func (c call) receivesMPR(lines []string) result {
	if c.session.MM10() == nil {
		return rules.Skip("the profile lacks peers.mscf.diameter")
	}
	standing := c.profile.MM10.Standing()
	own := func(e *mm10.Event) bool {
		if !isMPR(e) {
			return e.FromSUT() && e.IsGarbled()
		}
		event, _ := e.Diameter.Trigger()
		return event == c.trigger || !slices.ContainsFunc(standing, func(t hook.Trigger) bool { return t.Event == event })
	}
	if c.trigger == diameter.MM1Delivery {
		notices := func() []*flow.Event { return c.mms().recent(flow.Sent(mms.NotificationInd)) }
		c.until(c.answerTime(), func() bool { return len(c.diameter().recent(own)) > 0 || len(notices()) > 0 })
		if len(c.diameter().recent(own)) == 0 && len(notices()) > 0 {
			c.tryFetch(notices()[0].Delivery, c.referenceOf(notices()[0].Delivery))
		}
	}
	e, r := c.diameter().expect(catalog.MSCF, own)
	switch {
	case e == nil && r.Outcome == rules.Broken && c.session.MM10().Current() == nil && c.profile.MM10.Reconnect == 0 && c.diameter().latest((*mm10.Event).FromSUT) == nil:
		return rules.Unclear("the relay has no connection to the MSCF; if it connects on a timer, give that as mm10.reconnect")
	case e == nil:
		return r.Because(interrogates)
	case !e.IsWhole():
		return shownBy(e, rules.Unclear("a message that cannot be read")).Because(c.framing())
	}
	if c.until(c.quietTime(), func() bool { return e.Answer != nil }); c.session.IsScripted() && !c.misleads(e).Holds() {
		return c.misleads(e)
	}
	return shownBy(e, rules.Require(unheld(e.Diameter, lines) == "", "an MPR with %s", unheld(e.Diameter, lines)))
}

// misleads stops a scenario whose answer is built on what an MPR has got wrong.
func (c call) misleads(e *mm10.Event) result {
	for _, f := range c.judge.Findings {
		if f.Record == e.Seq && f.Outcome == rules.Broken &&
			slices.Contains([]string{"MM10-4-6", "MM10-4.1.1-5", "MM10-4.1.1-6", "MM10-6.3.8-1", "MM10-6.3.10-3", "MM10-6.3.11-3"}, f.Requirement) {
			return shownBy(e, rules.Unclear("an MPR that misleads the MSCF: %s", f.Found)).Because(f.Requirement)
		}
	}
	return result{}
}

func (c call) submitsWithIMSI() result {
	sender, header := c.user(0), c.profile.MM10.IMSIHeader
	if header == "" || !c.profile.Has(catalog.MM1HTTP) {
		return rules.Skip("the profile lacks mm10.imsi-header, or MM1 over HTTP")
	}
	c.act(acceptsSubmission)
	pdu, request := sender.Agent.NewRequest(mms.SendReq, c.recipients(2)...), &httpmsg.Message{Method: http.MethodPost}
	c.content(1).Into(pdu)
	request.Add(header, c.args[3])
	request.SetBody(mms.MediaType, pdu.Encode())
	return c.request(func(ctx context.Context) error { return c.session.PostAs(ctx, sender, request) })
}

// submitTogether sends the second MM once the MSCF has been asked about the first.
func (c call) submitTogether() result {
	c.act(acceptsSubmission)
	ctx, cancel := context.WithTimeout(c.ctx, 3*c.answerTime())
	var submissions sync.WaitGroup
	defer submissions.Wait()
	defer cancel()
	var asked []*mm10.Event
	for _, sender := range []*lab.Actor{c.user(0), c.user(1)} {
		pdu, content := sender.Agent.NewRequest(mms.SendReq, append(c.recipients(2), mms.Subject.Of("From "+sender.Name))...), media.Text("Hello")
		submissions.Go(func() { _ = sender.Agent.Submit(ctx, pdu, content) }) // the trace shows what came of it
		e, r := c.diameter().expect(catalog.MSCF, func(e *mm10.Event) bool {
			return isMPR(e) && slices.ContainsFunc(e.Diameter.Addresses(), sender.User.Has)
		})
		if asked = append(asked, e); e == nil {
			return given(r, interrogates)
		} else if r := c.misleads(e); !r.Holds() {
			return r
		}
	}
	for _, request := range c.mms().recent(flow.Sent(mms.SendReq)) {
		// No clause says how long a relay must wait.
		e := c.awaitOutcome(request)
		if slow := asked[0]; e != nil && e.MM == slow.MM && !e.Accepts() && (slow.Answer == nil || e.Seq < slow.Answer.Seq) {
			return shownBy(e, rules.Unclear("the relay has given up before the MSCF's late answer; timeouts.scale sets how late that is"))
		}
	}
	if asked[0].Answer != nil && asked[0].Answer.Seq < asked[1].Seq {
		return rules.NotUsed("the relay waits for one answer before it asks again")
	}
	return result{}
}
