package mm1sipsteps

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const announcesRegistration = "MM1SIP-3.2.1.1.3-1"

func challenges(e *event) result {
	if e.SIP.Status != 401 {
		return hasStatus(e, false, "401")
	}
	return rules.Wrong(e.SIP.Field("WWW-Authenticate")).Unless(isChallenge(e), "401 %s, with no Digest challenge", e.SIP.Reason)
}

func (c call) challengesOrForbids() result {
	return c.judgeAnswer(func(e *event) result {
		if e.SIP.Status == 401 {
			return challenges(e)
		}
		return hasStatus(e, e.SIP.Status == 403, "")
	})
}

func (c call) forbidsWithWarning() result {
	return c.judgeAnswer(func(e *event) result {
		warns := slices.ContainsFunc(e.SIP.List("Warning"), func(w string) bool { return strings.HasPrefix(w, "399 ") })
		return rules.First(
			hasStatus(e, e.SIP.Status == 403, "403"),
			rules.Wrong(e.SIP.Field("Warning")).Unless(warns, "403 %s, with no Warning that has the code 399", e.SIP.Reason))
	})
}

func (c call) challengesAnew() result {
	return c.judgeAnswer(func(e *event) result {
		if r := challenges(e); !r.Holds() {
			return r
		}
		return rules.Wrong(e.SIP.Field("WWW-Authenticate")).Unless(!e.RepeatsNonce(), "401 %s, with a nonce that it has given before", e.SIP.Reason)
	})
}

func (c call) givesServiceRoute() result {
	c.Cause = "MM1SIP-3.2.1.1.2-10"
	return c.judgeAnswer(func(e *event) result {
		return rules.Missing("Service-Route").Unless(e.SIP.Has("Service-Route"), "%d %s, with no Service-Route", e.SIP.Status, e.SIP.Reason)
	})
}

func (c call) sendsThirdParty() result {
	c.Cause = announcesRegistration
	_, r := c.Expect(catalog.Relay, isThirdParty)
	return r.Because(announcesRegistration)
}

func (c call) withholdsThirdParty() result {
	if r := c.Forbid(c.QuietTime(), isThirdParty); !r.Holds() {
		return r
	}
	if c.Await(c.AnswerTime(), isHandshakeWith(catalog.Relay)) == nil {
		return rules.Unclear("the HSP did not try to connect").Because(announcesRegistration)
	}
	return c.Forbid(c.QuietTime(), isThirdParty)
}

func isChallenge(e *event) bool { return e.SIP.Status == 401 && len(mm1sip.Challenges(e.SIP)) > 0 }

func isThirdParty(e *event) bool { return e.Is(mm1sip.ThirdPartyRegister, mm1sip.ThirdPartyDeregister) }

// acceptsLiveNonce takes a challenge with another nonce for a sign that the old one was not live,
// unless the profile says that nonces last.
func (c call) acceptsLiveNonce() result {
	e, _ := c.answer()
	lasts := time.Duration(c.Profile.Parameters.NonceLifetime) > c.Elapsed() && !c.Profile.Has(catalog.DigestAKA)
	if e != nil && isChallenge(e) && !e.RepeatsNonce() && !lasts {
		return rules.NotUsed("the HSP uses each nonce once")
	}
	return c.answers(steps.Codes{200})
}

// listsContacts counts only the contacts of this scenario: an earlier run may have left others.
func (c call) listsContacts(count int64, actor *lab.Actor) result {
	e, r := c.answer()
	if e == nil {
		return r
	}
	own := actor.Agent.Contact()
	listed := slices.DeleteFunc(e.SIP.Addresses("Contact"), func(a sip.Address) bool {
		return a.URI.Port != own.Port || !strings.HasPrefix(a.URI.User, own.User)
	})
	field := e.SIP.Field("Contact")
	if !e.SIP.IsSuccess() {
		field = e.SIP.StartField()
	}
	return steps.ShownBy(e, rules.Wrong(field).Unless(e.SIP.IsSuccess() && int64(len(listed)) == count,
		"%d %s with Contact: %s", e.SIP.Status, e.SIP.Reason, strings.Join(e.SIP.List("Contact"), ", ")))
}

// endsThirdParty allows two retransmissions, as the answer may cross one or be lost. Timer E fires at 0.5 s, 1.5 s and 3.5 s.
func (c call) endsThirdParty() result {
	answer := c.Await(c.AnswerTime(), func(e *event) bool { return e.Answers(mm1sip.ThirdPartyRegister) })
	if answer == nil {
		return rules.Unclear("there was no third-party REGISTER to answer").Because(announcesRegistration)
	}
	repeatedAfter := func(d time.Duration) int {
		records, _ := c.Session.Trace.After(answer.Seq)
		at := slices.IndexFunc(records, func(r trace.Record) bool {
			m := siptrace.Of(&r)
			return m != nil && m.Method != "" && r.At.Sub(answer.At) >= d && m.Transaction() == answer.Request.SIP.Transaction()
		})
		if at < 0 {
			return 0
		}
		return records[at].Seq
	}
	if c.Until(2*time.Second, func() bool { return repeatedAfter(time.Second) > 0 }) &&
		c.Until(3*time.Second, func() bool { return repeatedAfter(3*time.Second) > 0 }) {
		r := rules.Unexpected().Breach("retransmissions after the final response")
		r.Record = repeatedAfter(3 * time.Second)
		return r
	}
	return c.Alive()
}

func (c call) hearsOnlyOwnAnswer(_ *lab.Actor) result {
	last := c.Latest(func(e *event) bool { return e.Is(mm1sip.Register) })
	if last == nil {
		return rules.Unclear("no REGISTER was sent")
	}
	other := c.Recent(func(e *event) bool {
		return e.Seq > last.Seq && e.To.Role == catalog.UA && e.SIP != nil && e.SIP.Answers(sip.REGISTER) && e.SIP.Status >= 300
	})
	if len(other) > 0 {
		return steps.ShownBy(other[0], rules.Unexpected().Breach("%s", other[0].SIP.StartLine()))
	}
	return c.answers(steps.Codes{200})
}
