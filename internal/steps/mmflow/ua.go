package mmflow

import (
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/simulators/relay"
)

// IsFetch reports whether the event is a GET.
func IsFetch(e *flow.Event) bool { return e.IsHTTP("GET") }

// FacingUA returns the peer that a UA under test is configured with.
func (c Call) FacingUA() catalog.Role {
	if c.Profile.Has(catalog.MM1SIP) {
		return catalog.HSP
	}
	return catalog.Relay
}

// SendRequest returns what a hook is asked for a user who sends something.
func SendRequest(action hook.Action, to []*lab.Actor, with []mms.Header) hook.Request {
	request := hook.Request{Action: action, Headers: HookHeaders(with)}
	for _, actor := range to {
		request.To = append(request.To, actor.User.Address())
	}
	return request
}

// SubmitRequest is SendRequest for a new MM. It gives a lone text as such, which the simplest hook can take.
func SubmitRequest(content payload.Content, to []*lab.Actor, with []mms.Header) hook.Request {
	request := SendRequest(hook.Submit, to, with)
	if len(content.Parts) == 1 && content.Parts[0].ContentType.Is("text/plain") {
		request.Text = string(content.Parts[0].Data)
	} else {
		request.Parts = hook.PartsOf(content)
	}
	return request
}

// HookHeaders returns headers as a hook carries them.
func HookHeaders(with []mms.Header) (chosen []hook.Header) {
	for _, h := range with {
		if h.Value != nil {
			chosen = append(chosen, hook.Header{Name: h.Name(), Value: h.Text()})
		}
	}
	return chosen
}

// InboxHolds is OK once the SUT's hook shows a user the content.
func (c Call) InboxHolds(actor *lab.Actor, content payload.Content) rules.Result {
	return c.SoonShows(actor, hook.Inbox, func(response hook.Response) result {
		shown := hook.ContentOf(response.Parts)
		return flow.Carries(&content, &shown)
	})
}

// TreatUA changes how the simulated relay treats the UA under test.
func (c Call) TreatUA(change func(*relay.Policy)) rules.Result {
	mm1lab.Of(c.Session.Lab).Relay.Treat(c.Session.Actors[0].User.Public, change)
	return result{}
}
