package mmflow

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// MMs watches the life of MMs.
func (c Call) MMs() steps.Watch[*flow.Event] { return steps.NewWatch(c.Call, &flow.Of(c.Judge).Events) }

// ToHeaders returns a To header for each user.
func ToHeaders(to ...*lab.Actor) []mms.Header {
	var headers []mms.Header
	for _, actor := range to {
		headers = append(headers, mms.To.Of(actor.User.Address()))
	}
	return headers
}

// Reaches matches the PDUs of the types that go to a user's UA.
func Reaches(actor *lab.Actor, types ...mms.Type) func(*flow.Event) bool {
	return func(e *flow.Event) bool { return !e.ToRelay && e.Is(types...) && actor.User.Is(e.User.Public) }
}

// Leaves matches the PDUs of the types that come from a user's UA.
func Leaves(actor *lab.Actor, types ...mms.Type) func(*flow.Event) bool {
	return func(e *flow.Event) bool { return e.ToRelay && e.Is(types...) && actor.User.Is(e.User.Public) }
}

// LatestMM returns the MM that went into the relay last, or nil.
func (c Call) LatestMM() *flow.MM {
	c.Judge.CatchUp()
	if all := flow.Of(c.Judge).MMs; len(all) > 0 {
		return all[len(all)-1]
	}
	return nil
}

// ExpectPDU waits for a PDU with the given headers. If only others of its kind come, the finding names the difference.
func (c Call) ExpectPDU(peer catalog.Role, match func(*flow.Event) bool, headers []mms.Header) rules.Result {
	first, r := c.MMs().Expect(peer, match)
	if first == nil {
		return r.Because(c.Cause)
	}
	if e := c.MMs().Await(c.AnswerTime(), func(e *flow.Event) bool { return match(e) && HasHeaders(e.PDU, headers).Holds() }); e != nil {
		return steps.ShownBy(e, rules.OK())
	}
	r = HasHeaders(first.PDU, headers)
	r.Field = first.InPDU(r.Field)
	r.Found = first.Name() + " with " + r.Found
	return steps.ShownBy(first, r)
}

// Settle waits for the SIP or HTTP response, or the SMTP reply, to a request.
func (c Call) Settle(request *flow.Event) {
	answers := func(e *flow.Event) bool { return e.Request == request && e.Status() != 0 }
	c.Until(c.AnswerTime(), func() bool { return c.MMs().Latest(answers) != nil })
}

// HasHeaders is OK if a PDU has each header as given, and lacks each that has no value. Its field is placed within the PDU.
func HasHeaders(pdu *mms.PDU, headers []mms.Header) rules.Result {
	for _, want := range headers {
		same := func(h mms.Header) bool {
			return h.Name() == want.Name() && (h.Text() == want.Text() || sameParty(h, want))
		}
		switch got, found := pdu.Find(want.Name()); {
		case want.Value == nil && found:
			return rules.Forbidden(got.Place()).Breach("%s", got)
		case want.Value == nil:
		case !found:
			return rules.Missing(want.Name()).Due(want.Text()).Breach("no %s", want.Name())
		case !slices.ContainsFunc(pdu.Headers, same):
			return rules.Wrong(got.Place()).Due(want.Text()).Breach("%s", got)
		}
	}
	return rules.OK()
}

func sameParty(a, b mms.Header) bool {
	isAddress := slices.Contains([]mms.Field{mms.From.Field(), mms.To.Field(), mms.Cc.Field(), mms.Bcc.Field()}, a.Field)
	return isAddress && profile.User{Aliases: profile.Identities(b.Text())}.Has(a.Text())
}
