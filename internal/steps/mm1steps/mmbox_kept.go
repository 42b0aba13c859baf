package mm1steps

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// A kept is an MM that a scenario has asked a relay to keep in an MMBox.
type kept struct {
	subject       string
	owner         *lab.Actor
	reference, id string // either may be unknown
	content       *payload.Content
	cause         string // the requirement that had it stored
}

// keptBy returns the MM that a confirmation is about, if its request asked for storing.
func (c Call) keptBy(e *flow.Event) (k kept, found bool) {
	at := slices.IndexFunc(c.Session.Actors, func(a *lab.Actor) bool { return a.Agent != nil && a.User.Is(e.User.Public) })
	if !mmflow.IsConfirmation(e) || at < 0 {
		return k, false
	}
	k.owner = c.Session.Actors[at]
	k.reference = append(e.References(), "")[0]
	m := e.MM
	switch asked, _ := mms.Store.Get(e.Cause.PDU); {
	case e.Is(mms.MboxUploadConf) && len(e.Cause.PDU.Enclosed()) > 0:
		description := e.Cause.PDU.Enclosed()[0]
		content := payload.InPDU(description)
		m = &flow.MM{Headers: description, Content: &content}
		k.cause = takesUpload
	case e.Is(mms.MboxStoreConf):
		location, _ := mms.ContentLocation.Get(e.Cause.PDU)
		if notice := e.Last(func(n *flow.Event) bool { return n.Is(mms.NotificationInd) && c.locationOf(n.Delivery) == location }); notice != nil {
			m = notice.MM
			k.cause = storesInBox
		}
	case !asked:
		return k, false
	}
	if m == nil {
		return k, false
	}
	k.subject, _ = mms.Subject.Get(m.Headers)
	k.id = m.ID
	k.content = m.Content
	return k, true
}

// keptMMs returns what the scenario has asked to be kept, each with the latest reference that the relay gave for it.
func (c Call) keptMMs() (all []kept) {
	c.Judge.CatchUp()
	for _, e := range flow.Of(c.Judge).Events {
		if k, found := c.keptBy(e); found {
			all = append(all, k)
		} else if e.Is(mms.MboxStoreConf) && e.Cause != nil && len(e.References()) > 0 {
			old, _ := mms.ContentLocation.Get(e.Cause.PDU)
			if at := slices.IndexFunc(all, func(k kept) bool { return k.reference == old }); at >= 0 {
				all[at].reference = e.References()[0]
			}
		}
	}
	return all
}

// listed takes apart a text that has commas between its items.
func listed(text string) []string {
	items := strings.Split(text, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}

// named returns the MMs whose subjects a text lists.
func (c Call) named(subjects string) ([]kept, result) {
	var some []kept
	all := c.keptMMs()
	for _, subject := range listed(subjects) {
		at := slices.IndexFunc(all, func(k kept) bool { return k.subject == subject })
		if at < 0 {
			return nil, rules.Unclear("no MM with the subject %q has been put into an MMBox", subject).Because(c.Cause)
		}
		some = append(some, all[at])
	}
	return some, result{}
}

// withKept runs a step that needs the reference of each MM whose subject a text lists.
func (c Call) withKept(subjects string, run func([]kept) result) result {
	all, r := c.named(subjects)
	if at := slices.IndexFunc(all, func(k kept) bool { return k.reference == "" }); at >= 0 {
		r = rules.Unclear("the relay has given no reference for %q", all[at].subject).Because(all[at].cause)
	}
	if !r.Holds() {
		return r
	}
	return run(all)
}

func locations(all []kept) (headers []mms.Header) {
	for _, k := range all {
		headers = append(headers, mms.ContentLocation.Of(k.reference))
	}
	return headers
}
