package mm7steps

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/lab/mm7lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/simulators/relay"
)

// The requirements that most scenarios rest on, with a VASP under test.
const (
	vaspSubmits   = "MM7-12.1.1-3"
	vaspTakesAnMM = "MM7-12.2.1-3"
)

func (c call) setsSubmitStatus(actor *lab.Actor, status int64) result {
	mm1lab.Of(c.Session.Lab).Relay.Treat(actor.User.Public, func(p *relay.Policy) { p.SubmitStatus = mm7.Code(status) })
	return result{}
}

func (c call) tellsVASP(content payload.Content, to []*lab.Actor, with []mms.Header) result {
	c.Act(vaspSubmits)
	return c.Order(to[0], mmflow.SubmitRequest(content, to, with))
}

func (c call) hasAnsweredVASP(content payload.Content, to []*lab.Actor, with []mms.Header) result {
	submits := func() result { return c.tellsVASP(content, to, with) }
	r := steps.Given(steps.InTurn(submits, func() result { return c.expectCall(mm7.SubmitReq, nil) }), vaspSubmits)
	if !r.Holds() {
		return r
	}
	if m := c.LatestMM(); m == nil || m.Confirmation == nil || m.Confirmation.MM7 == nil {
		return rules.Unclear("the VASP did not answer the relay's challenge").Because("MM7-12.8.3.1-8")
	}
	c.LetArrive()
	return result{}
}

// vaspHasNamed lets a VASP give each recipient a request of its own.
func (c call) vaspHasNamed(actors []*lab.Actor) result {
	for _, actor := range actors {
		if c.MMs().Await(c.AnswerTime(), func(e *flow.Event) bool { return e.IsMM7(mm7.SubmitReq) && e.MM.IsFor(actor.User) }) == nil {
			return rules.NoMessage(string(mm7.SubmitReq)).Breach("no SubmitReq for %s within %s", actor.Name, c.AnswerTime())
		}
	}
	return rules.OK()
}

func (c call) tellsVASPToRevise(t mm7.Type) result {
	request := hook.Request{Action: hook.Cancel, Extended: t == mm7.ExtendedCancelReq || t == mm7.ExtendedReplaceReq}
	if t.Has("Content") {
		request.Action = hook.Replace
		request.Text = replacement
	}
	m := c.LatestMM()
	at := slices.IndexFunc(c.Session.Actors, func(a *lab.Actor) bool { return m != nil && m.IsFor(a.User) })
	if at < 0 {
		return rules.Unclear("the VASP has submitted no MM to a user of the scenario").Because("MM7-12.1.4-13")
	}
	c.Act("")
	return c.Order(c.Session.Actors[at], request)
}

func (c call) vaspShowsError(actor *lab.Actor, wanted bool) result {
	if m := c.LatestMM(); m == nil || !m.IsFor(actor.User) {
		return rules.Unclear("the VASP has submitted no MM to %s", actor.Name).Because("MM7-12.1.4-13")
	}
	if wanted {
		return c.ShowsAnError(actor)
	}
	response, r := c.AskFor(actor, hook.Errors)
	return rules.First(r, rules.Reported("errors").Unless(len(response.Errors) == 0, "it shows the error %s", strings.Join(response.Errors, "; ")))
}

func (c call) deliversToVASP(actor *lab.Actor, with elements) result {
	settings := c.Profile.MM7
	request := mm7.New(mm7.DeliverReq, settings.Edition(), c.Session.IDs.Token())
	request.Set("MMSRelayServerID", c.Profile.Domain)
	request.Set("LinkedID", c.Session.IDs.Token())
	request.AddAddress("Sender", mm7.AddressOf(actor.User.Address()))
	c.offered = media.Text(cmp.Or(settings.Keyword, "Hello"))
	to := mms.To.Of(cmp.Or(profile.MMSAddress(settings.ShortCode), settings.Address()))
	interwork.MM{Headers: mms.New(mms.SendReq, "", mms.V12, to, mms.Date.Of(time.Now())), Content: unnamed(c.offered)}.IntoMM7(request)
	return c.post(mm7lab.Caller(c.Session), request, with, vaspTakesAnMM)
}

// reportsToVASP says that the VASP's latest MM has been retrieved or read, unless the elements say otherwise.
func (c call) reportsToVASP(t mm7.Type, actor *lab.Actor, with elements) result {
	m := c.LatestMM()
	recipient := actor.User.Address()
	if m == nil || m.ID == "" {
		return rules.Unclear("the relay has accepted no MM from the VASP").Because(vaspSubmits)
	}
	pdu := mms.New(mms.DeliveryInd, "", mms.V12, mms.MessageID.Of(m.ID), mms.Date.Of(time.Now()), mms.To.Of(recipient), mms.Status.Of(mms.StatusRetrieved))
	if t == mm7.ReadReplyReq {
		pdu.Add(mms.From.Of(mms.SenderAddress(recipient)), mms.ReadStatus.Of(mms.Read))
	}
	original := m.Headers.Clone()
	if !original.Has(mms.From.Field()) {
		original.Add(mms.From.Of(mms.SenderAddress(c.Profile.MM7.Address())))
	}
	request := interwork.ReportMM7(pdu, original, c.Profile.MM7.Edition(), c.Session.IDs.Token())
	request.Set("MMSRelayServerID", c.Profile.Domain)
	return c.post(mm7lab.Caller(c.Session), request, with, "")
}
