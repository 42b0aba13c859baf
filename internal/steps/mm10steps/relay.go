package mm10steps

import (
	"context"
	"net/http"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// interrogates is the requirement that most scenarios on MM10 rest on, with a relay under test.
const interrogates = "MM10-4.1.2-1"

func (c call) receivesNoMPR() result {
	if len(c.Profile.MM10.Triggers) > 0 {
		return rules.Skip("mm10.triggers hold for every user, so there is no MM that matches none")
	}
	return c.diameter.Forbid(c.QuietTime(), isMPR)
}

func (c call) doesNotAskAgain() result {
	refused := c.diameter.Latest(func(e *mm10.Event) bool { return e.Is(diameter.MPA) && e.Diameter.Result()/1000 == 5 })
	if refused == nil {
		return rules.Unclear("no MPR has met a permanent failure").Because(interrogates)
	}
	return c.diameter.Forbid(c.QuietTime(), func(e *mm10.Event) bool {
		return isMPR(e) && e.Seq > refused.Seq && e.Diameter.Get(diameter.TriggerEvent) == refused.Request.Diameter.Get(diameter.TriggerEvent)
	})
}

func (c call) awaitsReconnection() result {
	c.peers().AwaitSUT(c.Ctx)
	return result{}
}

func isMPR(e *mm10.Event) bool { return e.FromSUT() && e.Is(diameter.MPR) }

// receivesMPR waits for an MPR on the scenario's trigger. A relay may leave that on delivery until the MM is retrieved.
func (c call) receivesMPR(lines avps) result {
	if c.peers().Node == nil {
		return rules.Skip("the profile lacks peers.mscf.diameter")
	}
	standing := c.Profile.MM10.Standing()
	own := func(e *mm10.Event) bool {
		if !isMPR(e) {
			return e.FromSUT() && e.IsGarbled()
		}
		event, _ := e.Diameter.Trigger()
		return event == c.trigger || !slices.ContainsFunc(standing, func(t hook.Trigger) bool { return t.Event == event })
	}
	if c.trigger == diameter.MM1Delivery {
		notices := func() []*flow.Event { return c.MMs().Recent(flow.Sent(mms.NotificationInd)) }
		c.Until(c.AnswerTime(), func() bool { return len(c.diameter.Recent(own)) > 0 || len(notices()) > 0 })
		if len(c.diameter.Recent(own)) == 0 && len(notices()) > 0 {
			c.TryFetch(notices()[0].Delivery, c.ReferenceOf(notices()[0].Delivery))
		}
	}
	e, r := c.diameter.Expect(catalog.MSCF, own)
	switch {
	case e == nil && r.Outcome == rules.Broken && c.peers().Node.Current() == nil && c.Profile.MM10.Reconnect == 0 && c.diameter.Latest((*mm10.Event).FromSUT) == nil:
		return rules.Unclear("the relay has no connection to the MSCF; if it connects on a timer, give that as mm10.reconnect")
	case e == nil:
		return r.Because(interrogates)
	case !e.IsWhole():
		return steps.ShownBy(e, rules.Unclear("a message that cannot be read")).Because(c.framing())
	}
	c.Until(c.QuietTime(), func() bool { return e.Answer != nil })
	if c.peers().IsScripted(c.Session) && !c.misleads(e).Holds() {
		return c.misleads(e)
	}
	return steps.ShownBy(e, holds(e.Diameter, lines, "an MPR with "))
}

// misleads stops a scenario whose answer is built on what an MPR has got wrong.
func (c call) misleads(e *mm10.Event) result {
	for _, f := range c.Judge.Findings {
		if f.Record == e.Seq && f.Outcome == rules.Broken &&
			slices.Contains([]string{"MM10-4-6", "MM10-4.1.1-5", "MM10-4.1.1-6", "MM10-6.3.8-1", "MM10-6.3.10-3", "MM10-6.3.11-3"}, f.Requirement) {
			return steps.ShownBy(e, rules.Unclear("an MPR that misleads the MSCF: %s", f.Found)).Because(f.Requirement)
		}
	}
	return result{}
}

func (c call) submitsWithIMSI(sender *lab.Actor, content payload.Content, to []*lab.Actor, imsi string) result {
	header := c.Profile.MM10.IMSIHeader
	if header == "" || !c.Profile.Has(catalog.MM1HTTP) {
		return rules.Skip("the profile lacks mm10.imsi-header, or MM1 over HTTP")
	}
	c.Act(mmflow.AcceptsSubmission)
	pdu := sender.Agent.NewRequest(mms.SendReq, mmflow.ToHeaders(to...)...)
	request := &httpmsg.Message{Method: http.MethodPost}
	content.Into(pdu)
	request.Add(header, imsi)
	request.SetBody(mms.MediaType, pdu.Encode())
	return c.Request(func(ctx context.Context) error { return mm1lab.PostAs(ctx, c.Session, sender, request) })
}

// submitTogether sends the second MM once the MSCF has been asked about the first.
func (c call) submitTogether(first, second, recipient *lab.Actor) result {
	c.Act(mmflow.AcceptsSubmission)
	ctx, cancel := context.WithTimeout(c.Ctx, 3*c.AnswerTime())
	var submissions sync.WaitGroup
	defer submissions.Wait()
	defer cancel()
	var asked []*mm10.Event
	for _, sender := range []*lab.Actor{first, second} {
		pdu := sender.Agent.NewRequest(mms.SendReq, append(mmflow.ToHeaders(recipient), mms.Subject.Of("From "+sender.Name))...)
		content := media.Text("Hello")
		submissions.Go(func() { _ = sender.Agent.Submit(ctx, pdu, content) }) // the trace shows what came of it
		e, r := c.diameter.Expect(catalog.MSCF, func(e *mm10.Event) bool {
			return isMPR(e) && slices.ContainsFunc(e.Diameter.Addresses(), sender.User.Has)
		})
		if e == nil {
			return steps.Given(r, interrogates)
		}
		if r := c.misleads(e); !r.Holds() {
			return r
		}
		asked = append(asked, e)
	}
	for _, request := range c.MMs().Recent(flow.Sent(mms.SendReq)) {
		// No clause says how long a relay must wait.
		e := c.AwaitOutcome(request)
		if slow := asked[0]; e != nil && e.MM == slow.MM && !e.Accepts() && (slow.Answer == nil || e.Seq < slow.Answer.Seq) {
			return steps.ShownBy(e, rules.Unclear("the relay has given up before the MSCF's late answer; timeouts.scale sets how late that is"))
		}
	}
	if asked[0].Answer != nil && asked[0].Answer.Seq < asked[1].Seq {
		return rules.NotUsed("the relay waits for one answer before it asks again")
	}
	return result{}
}
