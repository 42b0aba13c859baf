package mm1sip

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/digest"
)

// securityRules are those on proofs of identity and secure connections: 3.3 and 3.3.2.
func securityRules() []rule {
	const (
		secure = "all that it sends after the registration is on a secure connection"
		via    = "its requests over TLS have TLS as their Via transport"
	)
	registered := func(e *Event) bool { return e.SIP != nil && e.To.Role != catalog.Relay && e.state.isLive(e.At) }
	announced := func(e *Event) bool {
		request := e.state.announcement.request
		return e.SIP != nil && e.To.Role != catalog.UA && request != nil && e.Request != request
	}
	tlsRequest := func(e *Event) bool {
		return e.SIP != nil && e.SIP.Method != "" && e.Transport == "tls" && e.To.Role != catalog.Relay
	}
	return slices.Concat(
		rules.When(accepts(Register, Deregister),
			rules.New("MM1SIP-3.3-2", "the HSP proves who it is by a certificate, AUTN or rspauth", provesItself)),
		rules.When(registered,
			rules.New("MM1SIP-3.3-4", secure, secured),
			rules.New("MM1SIP-3.3-5", secure, secured)),
		rules.When(tlsRequest,
			rules.New("MM1SIP-3.3-6", via, viaSaysTLS),
			rules.New("MM1SIP-3.3-7", via, viaSaysTLS)),
		rules.When(announced,
			rules.New("MM1SIP-3.3-12", secure, secured),
			rules.New("MM1SIP-3.3-13", secure, secured)),
		rules.When(func(e *Event) bool { return e.Is(ThirdPartyRegister) && e.profile.TLS.Mutual },
			rules.New("MM1SIP-3.3-9", "the HSP has shown a certificate that verifies", certified)),
		rules.When(func(e *Event) bool { return e.Answers(ThirdPartyRegister) && e.Transport == "tls" },
			rules.New("MM1SIP-3.3-11", "the relay has shown a certificate that verifies", certified),
			rules.New("MM1SIP-3.3.2-1", "the relay has shown a certificate that verifies", certified)),
	)
}

func provesItself(e *Event) result {
	offer := e.state.offers[credentialsOf(e.Request.SIP).Get("nonce")]
	if e.Certificate.Verified() || e.hasTrueRspauth() || offer.IsAKA() && verifyAUTN(e.User, offer) == nil {
		return rules.OK()
	}
	rspauth := "no rspauth"
	if info, _ := digest.ParseInfo(e.SIP.Get("Authentication-Info")); info.Get("rspauth") != "" {
		rspauth = "a false rspauth"
	}
	if e.mayHaveProved(rspauth != "no rspauth") {
		return rules.Lacks("the challenge, and a profile that has the user")
	}
	if e.Transport != "tls" {
		return rules.Wrong(e.SIP.Field("Authentication-Info")).Breach("%s, no true AUTN, and no TLS", rspauth)
	}
	r := certified(e)
	r.Found = rspauth + ", no true AUTN, and " + r.Found
	return r
}

func certified(e *Event) result {
	switch {
	case e.Lacks(trace.Context):
		return rules.Lacks("the connection")
	case e.Transport != "tls":
		return rules.WrongLink().Breach("%s, with no TLS", e.Transport)
	case e.Certificate.Verified():
		return rules.OK()
	case e.Lacks(trace.Beginning) && !e.Certificate.Presented:
		return rules.Lacks("a profile, and the handshake that a resumed session follows from")
	case e.Certificate.Presented && e.profile.TLS.Roots == nil:
		return rules.Skip("a certificate that cannot be checked, as the profile lacks tls.ca")
	}
	return rules.WrongLink().Breach("TLS, but %s", e.Certificate.Problem)
}

func secured(e *Event) result {
	if e.Transport != "tls" && e.profile.Has(catalog.SecuredLink) {
		return result{} // IPsec and its like cannot be seen from here
	}
	if e.Transport != "tls" && e.profile.Implied {
		return rules.Lacks("a profile, which says whether the link is secured")
	}
	return rules.WrongLink().Unless(e.Transport == "tls", "%q in cleartext over %s", e.SIP.StartLine(), e.Transport)
}

func viaSaysTLS(e *Event) result {
	return rules.Wrong(e.SIP.Field("Via")).Unless(e.SIP.TopVia().Transport == "TLS", "Via: %s", e.SIP.TopVia())
}
