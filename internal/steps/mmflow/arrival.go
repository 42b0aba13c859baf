package mmflow

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// UnlessPushLost takes the blame for a missing push off the relay where the network may have lost it.
func (c Call) UnlessPushLost(r rules.Result) rules.Result {
	if r.Outcome != rules.Broken || !mm1lab.MayLosePushes(c.Session) {
		return r
	}
	r.Outcome = rules.Unknown
	r.Found += ", but a push on UDP may be lost and is not sent again; push by SMPP or sendsms for a verdict"
	return r
}

// SeeThrough waits until an MM has been accepted, and each recipient notified or its relay reached.
func (c Call) SeeThrough(sent rules.Result, recipients []*lab.Actor) rules.Result {
	if !sent.Holds() {
		return sent
	}
	if r := steps.Given(c.IsAccepted(), c.Cause); !r.Holds() {
		return r
	}
	for _, actor := range recipients {
		_, r := c.ArrivalFor(actor)
		r = steps.Given(r, NotifiesRecipient)
		if !r.Holds() {
			return r
		}
	}
	return result{}
}

// ArrivalFor waits for the notification to a user, or for the MM4_forward.REQ to a foreign one.
func (c Call) ArrivalFor(actor *lab.Actor) (*flow.Event, rules.Result) {
	if actor.IsOnInternet() {
		return c.letterFor(actor)
	}
	if actor.IsForeign() {
		e, r := c.MMs().Expect(catalog.Foreign, RoutedTo(actor))
		return e, r.Because(RoutesOnward)
	}
	e, r := c.MMs().Expect(mm1lab.PushPeer(c.Profile), Reaches(actor, mms.NotificationInd))
	if m := c.LatestMM(); m != nil && m.Origin.IsMail() {
		r = r.Because(TakesFromForeign)
	}
	return e, r.Because(NotifiesRecipient)
}

// IsLetterOut reports whether the event is a mail from the relay to the Internet.
func IsLetterOut(e *flow.Event) bool { return e.FromSUT() && e.IsLetter() }

// MailedTo matches the relay's mails to a user on the Internet.
func MailedTo(actor *lab.Actor) func(*flow.Event) bool {
	return func(e *flow.Event) bool { return IsLetterOut(e) && slices.ContainsFunc(e.Envelope.To, actor.User.Has) }
}

// letterFor waits for the mail to a user on the Internet.
func (c Call) letterFor(actor *lab.Actor) (*flow.Event, result) {
	e, r := c.MMs().Expect(catalog.Internet, MailedTo(actor))
	return e, r.Because(MailsOut)
}

// AllArrive is OK once the latest MM has reached each user.
func (c Call) AllArrive(actors []*lab.Actor) (r rules.Result) {
	for _, actor := range actors {
		_, r = c.ArrivalFor(actor)
		if !r.Holds() {
			r.Found = "for " + actor.Name + ", " + r.Found
			break
		}
	}
	return r
}

// RoutedTo matches the relay's MM4_forward.REQ for a foreign user.
func RoutedTo(actor *lab.Actor) func(*flow.Event) bool {
	return func(e *flow.Event) bool {
		return e.FromSUT() && e.IsMail(mm4.ForwardReq) && slices.ContainsFunc(e.Envelope.To, actor.User.Has)
	}
}
