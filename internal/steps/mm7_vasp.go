package steps

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/media"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/relay"
)

// The requirements that most scenarios rest on, with a VASP under test.
const (
	vaspSubmits   = "MM7-12.1.1-3"
	vaspTakesAnMM = "MM7-12.2.1-3"
)

// vaspSteps drive a VASP under test by its hooks, and make the simulated relay deal with it.
func vaspSteps() []step {
	return []step{
		{"the VASP is told to submit {mm} to {users}{with}", call.tellsVASP},
		{"the relay has answered the VASP's submission of {mm} to {users}{with}", call.hasAnsweredVASP},
		{"the VASP has named {users} as recipients", call.vaspHasNamed},
		{"the VASP is told to send {a} {mm7} about it", call.tellsVASPToRevise},
		{"the relay answers submissions to {user} with the status {int}", func(c call) result {
			c.session.Relay.Treat(c.user(0).User.Public, func(p *relay.Policy) { p.SubmitStatus = mm7.Code(c.number(1)) })
			return result{}
		}},
		{"the VASP takes its MM to {user} for accepted", func(c call) result { return c.vaspShowsError(false) }},
		{"the VASP takes its MM to {user} for refused", func(c call) result { return c.vaspShowsError(true) }},
		{"the relay delivers an MM from {user} to the VASP{elements}", call.deliversToVASP},
		{"the relay sends {a} {mm7} from {user} to the VASP{elements}", call.reportsToVASP},
		{"the VASP's application has the MM from {user}", call.inboxHolds},
	}
}

func (c call) tellsVASP() result {
	c.act(vaspSubmits)
	request := hook.Request{Action: hook.Submit}
	if content := c.content(0); c.args[0] == "an MM" || c.args[0] == "a small MM" {
		request.Text = content.Parts[0].Text()
	} else {
		request.Parts = hook.PartsOf(content)
	}
	for _, actor := range c.users(1) {
		request.To = append(request.To, actor.User.Address())
	}
	for _, h := range slices.DeleteFunc(c.headers(2), func(h mms.Header) bool { return h.Value == nil }) {
		request.Headers = append(request.Headers, hook.Header{Name: h.Name(), Value: h.Text()})
	}
	return c.order(c.users(1)[0], request)
}

func (c call) hasAnsweredVASP() result {
	r := given(inTurn(c.tellsVASP, func() result { return c.expectCall(mm7.SubmitReq, nil) }), vaspSubmits)
	if !r.Holds() {
		return r
	}
	if m := c.latestMM(); m == nil || m.Confirmation == nil || m.Confirmation.MM7 == nil {
		return rules.Unclear("the VASP did not answer the relay's challenge").Because("MM7-12.8.3.1-8")
	}
	c.letArrive()
	return result{}
}

// vaspHasNamed lets a VASP give each recipient a request of its own.
func (c call) vaspHasNamed() result {
	for _, actor := range c.users(0) {
		if c.mms().await(c.answerTime(), func(e *flow.Event) bool { return e.IsMM7(mm7.SubmitReq) && e.MM.IsFor(actor.User) }) == nil {
			return rules.Breach("no SubmitReq for %s within %s", actor.Name, c.answerTime())
		}
	}
	return rules.OK()
}

func (c call) tellsVASPToRevise() result {
	t := mm7.Type(c.args[0])
	request := hook.Request{Action: hook.Cancel, Extended: t == mm7.ExtendedCancelReq || t == mm7.ExtendedReplaceReq}
	if t.Has("Content") {
		request.Action, request.Text = hook.Replace, replacement
	}
	m := c.latestMM()
	at := slices.IndexFunc(c.session.Actors, func(a *lab.Actor) bool { return m != nil && m.IsFor(a.User) })
	if at < 0 {
		return rules.Unclear("the VASP has submitted no MM to a user of the scenario").Because("MM7-12.1.4-13")
	}
	c.act("")
	return c.order(c.session.Actors[at], request)
}

func (c call) vaspShowsError(wanted bool) result {
	if m := c.latestMM(); m == nil || !m.IsFor(c.user(0).User) {
		return rules.Unclear("the VASP has submitted no MM to %s", c.user(0).Name).Because("MM7-12.1.4-13")
	}
	if wanted {
		return c.showsAnError()
	}
	response, r := c.askFor(c.user(0), hook.Errors)
	return rules.First(r, rules.Require(len(response.Errors) == 0, "it shows the error %s", strings.Join(response.Errors, "; ")))
}

func (c call) deliversToVASP() result {
	settings := c.profile.MM7
	request := mm7.New(mm7.DeliverReq, settings.Edition(), c.session.IDs.Token())
	request.Set("MMSRelayServerID", c.profile.Domain)
	request.Set("LinkedID", c.session.IDs.Token())
	request.AddAddress("Sender", mm7.AddressOf(c.user(0).User.Address()))
	c.offered = media.Text(cmp.Or(settings.Keyword, "Hello"))
	to := mms.To.Of(cmp.Or(profile.MMSAddress(settings.ShortCode), settings.Address()))
	interwork.MM{Headers: mms.New(mms.SendReq, "", mms.V12, to, mms.Date.Of(time.Now())), Content: unnamed(c.offered)}.IntoMM7(request)
	return c.post(c.session.CallMM7(), request, c.elements(1), vaspTakesAnMM)
}

// reportsToVASP says that the VASP's latest MM has been retrieved or read, unless the elements say otherwise.
func (c call) reportsToVASP() result {
	m, recipient := c.latestMM(), c.user(1).User.Address()
	if m == nil || m.ID == "" {
		return rules.Unclear("the relay has accepted no MM from the VASP").Because(vaspSubmits)
	}
	pdu := mms.New(mms.DeliveryInd, "", mms.V12, mms.MessageID.Of(m.ID), mms.Date.Of(time.Now()), mms.To.Of(recipient), mms.Status.Of(mms.StatusRetrieved))
	if mm7.Type(c.args[0]) == mm7.ReadReplyReq {
		pdu.Add(mms.From.Of(mms.SenderAddress(recipient)), mms.ReadStatus.Of(mms.Read))
	}
	original := m.Headers.Clone()
	if !original.Has(mms.From.Field()) {
		original.Add(mms.From.Of(mms.SenderAddress(c.profile.MM7.Address())))
	}
	request := interwork.ReportMM7(pdu, original, c.profile.MM7.Edition(), c.session.IDs.Token())
	request.Set("MMSRelayServerID", c.profile.Domain)
	return c.post(c.session.CallMM7(), request, c.elements(2), "")
}
