package push

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/aka"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// securityRules are those of clause 10.
func securityRules() []rule {
	const (
		scheme  = "it answers the challenge with Digest"
		correct = "its credentials answer the challenge correctly"
		overTLS = "it uses TLS where the HSP does"
		asserts = "the push reaches the terminal with the sender's identity asserted"
	)
	return slices.Concat(
		rules.When(func(e *Event) bool { return e.challenge() != nil },
			rules.New("PUSH-10.1-1", scheme, usesDigest),
			rules.New("PUSH-10.1-2", scheme, usesDigest),
			rules.New("PUSH-10.1-4", correct, trueCredentials),
			rules.New("PUSH-10.1-5", correct, trueCredentials)),
		rules.When(func(e *Event) bool {
			return e.SIP != nil && e.Profile.Peers.HSP.SIP.Transport == "tls" && !e.Lacks(trace.Context)
		},
			rules.New("PUSH-10.1-4", overTLS, Confidential),
			rules.New("PUSH-10.1-5", overTLS, Confidential)),
		rules.When(func(e *Event) bool { return e.Answers(sip.REGISTER) && e.Transport == "tls" },
			rules.New("PUSH-10.1-3", "it answers over TLS, with a certificate that verifies", certified)),
		rules.When(func(e *Event) bool {
			return e.SIP != nil && e.SIP.Method != "" && hasTLS(e.Profile, e.To.Role) && !e.Lacks(trace.Context)
		},
			rules.New("PUSH-10.2-1", "each of its requests to an agent that is on TLS goes over TLS", Confidential)),
		rules.When(func(e *Event) bool { return e.To.Role == catalog.PushReceiver && e.StartsPush() && e.origin() != nil },
			rules.New("PUSH-10.2-5", asserts, assertsSender(true)),
			rules.New("PUSH-F.1.3-4", asserts, assertsSender(false))),
	)
}

// hasTLS reports whether a simulated agent speaks TLS with an HSP under test.
func hasTLS(p *profile.Profile, agent catalog.Role) bool {
	return p.SUT.SIP.Transport == "tls" && (agent == catalog.PushReceiver || p.Peers.PushSender.SIP.Transport == "tls")
}

// challenge returns the 401 or 407 that a request comes back after, or nil.
func (e *Event) challenge() *Event {
	if e.SIP == nil || !e.Is(sip.REGISTER) && !e.StartsPush() {
		return nil
	}
	last := e.Before(func(b *Event) bool { return b.FromSUT() && b.Is(e.SIP.Method) })
	if last == nil || last.Final == nil || last.Final.SIP.Status != 401 && last.Final.SIP.Status != 407 {
		return nil
	}
	// A request with another Call-ID and no credentials starts afresh.
	if last.SIP.Get("Call-ID") != e.SIP.Get("Call-ID") && credentialsIn(e.SIP) == "" {
		return nil
	}
	return last.Final
}

func credentialsIn(m *sip.Message) string {
	return cmp.Or(m.Get("Proxy-Authorization"), m.Get("Authorization"))
}

func usesDigest(e *Event) result {
	credentials := e.SIP.Field("Proxy-Authorization").Or(e.SIP.Field("Authorization"))
	if credentialsIn(e.SIP) == "" {
		_, header := headersOf(e.challenge().SIP)
		return rules.Missing(header).Breach("the request comes again with no credentials")
	}
	return rules.Wrong(credentials).Unless(digest.IsDigest(credentialsIn(e.SIP)), "credentials of another scheme")
}

// ProvesItself reports whether a request carries a true answer to the challenge before it.
func (e *Event) ProvesItself() bool {
	return e.challenge() != nil && trueCredentials(e).Outcome == rules.Met
}

// headersOf names the header that holds a challenge, and the one that answers it.
func headersOf(challenge *sip.Message) (asked, answer string) {
	if challenge.Status == 407 {
		return "Proxy-Authenticate", "Proxy-Authorization"
	}
	return "WWW-Authenticate", "Authorization"
}

func trueCredentials(e *Event) result {
	challenge, account := e.challenge().SIP, e.User
	asked, header := headersOf(challenge)
	if e.From.Role == catalog.PushSender {
		account = e.Profile.SenderAccount()
	}
	offer, _ := digest.Parse(challenge.Get(asked))
	credentials, err := digest.Parse(e.SIP.Get(header))
	password := []byte(account.Password)
	if vector, err := aka.ParseNonce(offer.Get("nonce")); err == nil && offer.IsAKA() && account.AKA != nil {
		password = account.AKA.RES(vector)
	}
	switch want, _ := credentials.Response(password, e.SIP.Method, e.SIP.Body); {
	case len(password) == 0:
		return rules.Lacks("the password")
	case !e.SIP.Has(header):
		return rules.Missing(header).Breach("there is no %s after the %d", header, challenge.Status)
	case err != nil:
		return rules.Malformed(e.SIP.Field(header)).Breach("%s: %v", header, err)
	case credentials.Get("auts") != "":
		return result{} // it asks for another challenge
	case credentials.Get("nonce") != offer.Get("nonce"):
		return rules.Wrong(e.SIP.Field(header)).Breach("the nonce %q, where the challenge gave %q", credentials.Get("nonce"), offer.Get("nonce"))
	case credentials.Get("username") != account.Private:
		return rules.Wrong(e.SIP.Field(header)).Breach("the username %q, where the profile gives %q", credentials.Get("username"), account.Private)
	default:
		return rules.Wrong(e.SIP.Field(header)).Unless(want != "" && strings.EqualFold(credentials.Get("response"), want), "a response that does not follow from the profile's secret for %s", account.Private)
	}
}

// Confidential is OK if a message has gone over TLS.
func Confidential(e *Event) rules.Result {
	return rules.WrongLink().Unless(e.Transport == "tls", "%q in cleartext over %s", e.SIP.StartLine(), e.Transport)
}

func certified(e *Event) result {
	if e.Certificate.Presented && e.Profile.TLS.Roots == nil {
		return rules.Skip("a certificate that cannot be checked, as the profile lacks tls.ca")
	}
	return rules.WrongLink().Unless(e.Certificate.Verified(), "TLS, but %s", e.Certificate.Problem)
}

// origin returns the sender's request that the HSP passes on with this one, or nil.
func (e *Event) origin() *Event {
	return e.Before(func(b *Event) bool {
		return b.From.Role == catalog.PushSender && b.Is(e.SIP.Method) && (b.SIP.Get("Call-ID") == e.SIP.Get("Call-ID") || slices.Equal(b.SIP.Body, e.SIP.Body))
	})
}

// assertsSender judges a push that the sender itself vouched for. Outside IMS, the Identity header of RFC 4474 will do too.
func assertsSender(anyMechanism bool) func(*Event) result {
	return func(e *Event) result {
		sender := e.Profile.SenderAccount()
		switch asserted := e.SIP.Addresses("P-Asserted-Identity"); {
		case !sender.Is(e.origin().SIP.AddressURI("P-Asserted-Identity")):
			return result{}
		case slices.ContainsFunc(asserted, func(a sip.Address) bool { return sender.Is(a.URI) }):
			return rules.OK()
		case len(asserted) > 0:
			return rules.Wrong(e.SIP.Field("P-Asserted-Identity")).Due(sender.Public.String()).Breach("P-Asserted-Identity: %s, for a push from %s", e.SIP.Get("P-Asserted-Identity"), sender.Public)
		case anyMechanism && e.SIP.Has("Identity"):
			return rules.Note("it asserts the identity with an Identity header, whose signature is not checked")
		}
		return rules.Missing("P-Asserted-Identity").Breach("there is no P-Asserted-Identity")
	}
}
