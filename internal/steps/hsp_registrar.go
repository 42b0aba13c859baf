package steps

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const announcesRegistration = "MM1SIP-3.2.1.1.3-1"

// registrarSteps judge how an HSP under test answers REGISTER, and what it tells the relay.
func registrarSteps() []step {
	return []step{
		{"the HSP answers 401 with a Digest challenge", func(c call) result { return c.judgeAnswer(isChallenge) }},
		{"the HSP answers 401 with a Digest challenge, or 403", func(c call) result {
			return c.judgeAnswer(func(e *event) bool { return isChallenge(e) || e.SIP.Status == 403 })
		}},
		{"the HSP answers 403 with a Warning that has the code 399", func(c call) result {
			return c.judgeAnswer(func(e *event) bool {
				return e.SIP.Status == 403 && slices.ContainsFunc(e.SIP.List("Warning"), func(w string) bool { return strings.HasPrefix(w, "399 ") })
			})
		}},
		{"the HSP answers with a challenge that has a new nonce", func(c call) result {
			return c.judgeAnswer(func(e *event) bool { return isChallenge(e) && !e.RepeatsNonce() })
		}},
		{"the HSP answers 200, unless it has retired the nonce", call.acceptsLiveNonce},
		{"the 200 has a Service-Route", func(c call) result {
			c.cause = "MM1SIP-3.2.1.1.2-10"
			return c.judgeAnswer(func(e *event) bool { return e.SIP.Has("Service-Route") })
		}},
		{"the relay asks for a client certificate", call.needsMutualTLS},
		{"the answer lists {int} of {user}'s contacts", call.listsContacts},
		{"the relay receives a third-party REGISTER", func(c call) result {
			c.cause = announcesRegistration
			_, r := c.expect(catalog.Relay, isThirdParty)
			return r.Because(announcesRegistration)
		}},
		{"the relay receives no third-party REGISTER", func(c call) result { return c.forbid(c.quietTime(), isThirdParty) }},
		{"the HSP stops sending the third-party REGISTER once it is answered", call.endsThirdParty},
		{"{user} gets one final response to the REGISTER, a 200", call.hearsOnlyOwnAnswer},
		{"the relay presents a certificate that nobody has vouched for", func(c call) result { return c.forgeCertificate(catalog.Relay) }},
		{"the HSP connects to the relay, but sends it no third-party REGISTER", func(c call) result {
			if r := c.forbid(c.quietTime(), isThirdParty); !r.Holds() {
				return r
			}
			if c.await(c.answerTime(), isHandshakeWith(catalog.Relay)) == nil {
				return rules.Unclear("the HSP did not try to connect").Because(announcesRegistration)
			}
			return c.forbid(c.quietTime(), isThirdParty)
		}},
	}
}

func isChallenge(e *event) bool { return e.SIP.Status == 401 && len(mm1sip.Challenges(e.SIP)) > 0 }

func isThirdParty(e *event) bool { return e.Is(mm1sip.ThirdPartyRegister, mm1sip.ThirdPartyDeregister) }

func isHandshakeWith(peer catalog.Role) func(*event) bool {
	return func(e *event) bool {
		kind := e.Record.Kind
		return (kind == trace.Opened || kind == trace.HandshakeFailed) && e.Transport == "tls" && (e.To.Role == peer || e.From.Role == peer)
	}
}

// acceptsLiveNonce takes a challenge with another nonce for a sign that the old one was not live,
// unless the profile says that nonces last.
func (c call) acceptsLiveNonce() result {
	e, _ := c.answer()
	lasts := time.Duration(c.profile.Parameters.NonceLifetime) > time.Since(c.started) && !c.profile.Has(catalog.DigestAKA)
	if e != nil && isChallenge(e) && !e.RepeatsNonce() && !lasts {
		return rules.NotUsed("the HSP uses each nonce once")
	}
	return c.answers("200")
}

// listsContacts counts only the contacts of this scenario: an earlier run may have left others.
func (c call) listsContacts() result {
	e, r := c.answer()
	if e == nil {
		return r
	}
	own := c.user(1).Agent.Contact()
	listed := slices.DeleteFunc(e.SIP.Addresses("Contact"), func(a sip.Address) bool {
		return a.URI.Port != own.Port || !strings.HasPrefix(a.URI.User, own.User)
	})
	return shownBy(e, rules.Require(e.SIP.IsSuccess() && int64(len(listed)) == c.number(0),
		"%d %s with Contact: %s", e.SIP.Status, e.SIP.Reason, strings.Join(e.SIP.List("Contact"), ", ")))
}

// endsThirdParty allows two retransmissions, as the answer may cross one or be lost. Timer E fires at 0.5 s, 1.5 s and 3.5 s.
func (c call) endsThirdParty() result {
	answer := c.await(c.answerTime(), func(e *event) bool { return e.Answers(mm1sip.ThirdPartyRegister) })
	if answer == nil {
		return rules.Unclear("there was no third-party REGISTER to answer").Because(announcesRegistration)
	}
	repeatedAfter := func(d time.Duration) int {
		records, _ := c.session.Trace.After(answer.Seq)
		at := slices.IndexFunc(records, func(r trace.Record) bool {
			return siptrace.Of(&r) != nil && siptrace.Of(&r).Method != "" && r.At.Sub(answer.At) >= d && siptrace.Of(&r).Transaction() == answer.Request.SIP.Transaction()
		})
		if at < 0 {
			return 0
		}
		return records[at].Seq
	}
	if c.until(2*time.Second, func() bool { return repeatedAfter(time.Second) > 0 }) &&
		c.until(3*time.Second, func() bool { return repeatedAfter(3*time.Second) > 0 }) {
		return result{Outcome: rules.Broken, Problem: fault.Problem{Found: "retransmissions after the final response"}, Record: repeatedAfter(3 * time.Second)}
	}
	return c.alive()
}

func (c call) hearsOnlyOwnAnswer() result {
	last := c.latest(func(e *event) bool { return e.Is(mm1sip.Register) })
	if last == nil {
		return rules.Unclear("no REGISTER was sent")
	}
	other := c.recent(func(e *event) bool {
		return e.Seq > last.Seq && e.To.Role == catalog.UA && e.SIP != nil && e.SIP.Answers(sip.REGISTER) && e.SIP.Status >= 300
	})
	if len(other) > 0 {
		return shownBy(other[0], rules.Breach("%s", other[0].SIP.StartLine()))
	}
	return c.answers("200")
}

// forgeCertificate makes a peer show a certificate that has the right names, but comes from no trusted authority.
func (c call) forgeCertificate(peer catalog.Role) result {
	p := c.profile
	if p.Peer(peer).SIP.Transport != "tls" && p.SUT.SIP.Transport != "tls" || peer == catalog.Relay && p.Peers.Relay.SIP.Transport != "tls" {
		return rules.Skip("the profile's peers.%s.sip is not a tls:// address", peer)
	}
	forged, err := pki.SelfSigned(p.URIOf(peer).Host, p.AddressOf(peer).Host, p.Domain)
	if err == nil {
		c.restore, err = c.session.Present(forged)
	}
	if err != nil {
		return rules.Unclear("%v", err)
	}
	c.letArrive() // the old connections have been closed
	return result{}
}

func (c call) needsMutualTLS() result {
	if !c.profile.TLS.Mutual {
		return rules.Skip("the profile lacks tls.mutual")
	}
	return result{}
}
