package mm1steps

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/simulators/ua"
)

// deliveryTo returns the latest MM of which a user has been notified, and waits for one if there is none yet.
func (c Call) deliveryTo(actor *lab.Actor) (*flow.Delivery, result) {
	if e := c.MMs().Latest(mmflow.Reaches(actor, mms.NotificationInd)); e != nil {
		return e.Delivery, result{}
	}
	e, r := c.MMs().Expect(mm1lab.PushPeer(c.Profile), mmflow.Reaches(actor, mms.NotificationInd))
	if e == nil {
		r.Found = actor.Name + " has had no notification: " + r.Found
		return nil, r.Because(mmflow.NotifiesRecipient)
	}
	return e.Delivery, result{}
}

// withDelivery runs a step on the latest MM of a user.
func (c Call) withDelivery(actor *lab.Actor, run func(*flow.Delivery) result) result {
	d, r := c.deliveryTo(actor)
	if d == nil {
		return steps.Given(r, mmflow.NotifiesRecipient)
	}
	return run(d)
}

func (c Call) agentOf(d *flow.Delivery) *ua.Agent {
	at := slices.IndexFunc(c.Session.Actors, func(a *lab.Actor) bool { return a.User.Is(d.To.Public) })
	return c.Session.Actors[at].Agent
}

// ReferenceOf returns the URL at which a UA retrieves a notified MM.
func (c Call) ReferenceOf(d *flow.Delivery) string {
	if c.Profile.MM1.AppendTransactionID && d.URL() != "" {
		return d.URL() + d.Transaction()
	}
	return d.URL()
}

var lastWord = regexp.MustCompile(`[0-9A-Za-z]{4,}`)

// another returns a reference of the same form that names no MM: the last word of it has its characters moved on by one.
func another(reference string) string {
	words := lastWord.FindAllStringIndex(reference, -1)
	if len(words) == 0 {
		return reference + "0"
	}
	const from, to = "0123456789abcdefABCDEF", "1234567890bcdefaBCDEFA"
	start := words[len(words)-1][0]
	end := words[len(words)-1][1]
	moved := strings.Map(func(r rune) rune {
		if at := strings.IndexRune(from, r); at >= 0 {
			return rune(to[at])
		}
		return 'x'
	}, reference[start:end])
	return reference[:start] + moved + reference[end:]
}

// locationOf returns the reference by which a request names a notified MM.
func (c Call) locationOf(d *flow.Delivery) string {
	if d.Location() == d.URL() {
		return c.ReferenceOf(d)
	}
	return d.Location()
}

// withRetrieved is withDelivery for an MM that has been retrieved, and also gives the Message ID that it came with.
func (c Call) withRetrieved(actor *lab.Actor, run func(d *flow.Delivery, id string) result) result {
	return c.withDelivery(actor, func(d *flow.Delivery) result {
		if d.Retrieval == nil || d.MM == nil {
			return rules.Unclear("the MM has not been retrieved").Because(mmflow.AnswersRetrieval)
		}
		id, stated := mms.MessageID.Get(d.Retrieval.PDU)
		if !stated {
			return rules.Unclear("the MM came without a Message ID").Because("MMS-8.1.5.4-2")
		}
		return run(d, id)
	})
}
