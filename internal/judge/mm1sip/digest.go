package mm1sip

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// digestRules are those on challenges and credentials: 3.3.1, and the Authorization rows of Tables 1 and 5.
func digestRules() []rule {
	const carries = "it carries the credentials of the last challenge"
	unasked := func(kinds ...Kind) func(*Event) bool {
		return func(e *Event) bool { return e.Is(kinds...) && e.state.accepted && !e.state.challenged }
	}
	answers := func(e *Event) bool { return e.Is(Register, Deregister) && e.state.challenged && !e.state.forgedAUTN }
	return slices.Concat(
		rules.When(unasked(Register), rules.New("MM1SIP-3.2.1.1.1-10", carries, reusesChallenge)),
		rules.When(unasked(Deregister), rules.New("MM1SIP-3.2.1.2.1-7", carries, reusesChallenge)),
		rules.When(unasked(Register, Deregister), rules.New("MM1SIP-3.3.1-8", carries, reusesChallenge)),
		rules.When(unasked(Message), rules.New("MM1SIP-3.3.1-9", carries, reusesChallenge)),
		rules.When(answers,
			rules.New("MM1SIP-3.2.1.1.2-15", "its Authorization answers the challenge correctly", answersChallenge),
			rules.New("MM1SIP-3.3.1-13", "its Authorization is computed from RES, with the algorithm AKAv1-MD5", answersAKA)),
		rules.When(is(Register, Deregister, Message),
			rules.New("MM1SIP-3.3.1-1", "its Authorization has every directive that Digest asks for, and a correct response", wellFormedCredentials)),
		rules.When(func(e *Event) bool {
			return e.Is(Register) && len(e.state.offers) == 0 && !e.Lacks(trace.Context) && !e.Lacks(trace.Beginning)
		},
			rules.New("MM1SIP-3.3.1-7", "it has no Authorization before the first challenge", noEarlyCredentials)),
		rules.When(func(e *Event) bool {
			return (e.Answers(Register, Deregister) || e.answersUnseen(sip.REGISTER)) && e.SIP.Status == 401
		},
			rules.New("MM1SIP-3.3.1-2", "the challenge is well-formed Digest, with a realm and a nonce", wellFormedChallenge)),
		rules.When(func(e *Event) bool { return e.Answers(Register, Deregister) && e.SIP.Status == 401 },
			rules.New("MM1SIP-3.3.1-14", "the challenge is Digest-AKA, with a nonce that holds RAND and a true AUTN", akaChallenge)),
	)
}

func reusesChallenge(e *Event) result {
	header, met := e.SIP.Get("Authorization"), rules.OK()
	switch {
	case header == "" && e.Is(Message) && e.SIP.Has("Proxy-Authorization"):
		header, met = e.SIP.Get("Proxy-Authorization"), rules.Note("a MESSAGE carries its credentials in Proxy-Authorization")
	case header == "":
		return rules.Missing("Authorization").Breach("there is no Authorization header")
	case header == e.state.sentHeader:
		met = rules.Note("the credentials are a verbatim copy of the last REGISTER's")
	}
	credentials, _ := digest.Parse(header)
	if nonce := credentials.Get("nonce"); !slices.Contains(e.state.nonces, nonce) {
		return rules.Wrong(e.SIP.Field("Authorization").Or(e.SIP.Field("Proxy-Authorization"))).Breach("the nonce %q, where the HSP last gave %q", nonce, e.state.nonces)
	}
	return met
}

func answersChallenge(e *Event) result {
	credentials := credentialsOf(e.SIP)
	switch {
	case credentials == nil:
		return rules.Wrong(e.SIP.Field("Authorization")).Breach("there is no Authorization header with Digest credentials")
	case !slices.Contains(e.state.nonces, credentials.Get("nonce")):
		return rules.Wrong(e.SIP.Field("Authorization")).Breach("the nonce %q, where the challenge gave %q", credentials.Get("nonce"), e.state.nonces)
	}
	return trueResponse(e, credentials)
}

func trueResponse(e *Event, credentials digest.Directives) result {
	if e.isStranger() {
		return lacksUser()
	}
	return rules.Wrong(e.SIP.Field("Authorization")).Unless(e.hasTrueResponse(credentials), "a response that does not follow from the profile's secret for %s", e.User.Private)
}

func answersAKA(e *Event) result {
	credentials := credentialsOf(e.SIP)
	if !e.state.offers[credentials.Get("nonce")].IsAKA() {
		return result{}
	}
	if algorithm := credentials.Get("algorithm"); !strings.EqualFold(algorithm, digest.AKAv1) {
		return rules.Wrong(e.SIP.Field("Authorization")).Due(digest.AKAv1).Breach("the algorithm %q", algorithm)
	}
	return trueResponse(e, credentials)
}

var nonceCount = regexp.MustCompile(`^[0-9a-f]{8}$`)

func wellFormedCredentials(e *Event) result {
	header := e.SIP.Get("Authorization")
	if header == "" || header == e.state.sentHeader || e.state.forgedAUTN {
		return result{}
	}
	credentials, err := digest.Parse(header)
	if err != nil {
		return rules.Malformed(e.SIP.Field("Authorization")).Breach("Authorization: %v", err)
	}
	offer := e.state.offers[credentials.Get("nonce")]
	if offer == nil {
		return result{} // it answers no challenge that was seen
	}
	if r := hasQuoted(e.SIP.Field("Authorization"), credentials, "username", "realm", "nonce", "uri", "response"); !r.Holds() {
		return r
	}
	uri, _ := sip.ParseURI(credentials.Get("uri"))
	switch qop := credentials.Get("qop"); {
	case credentials.Get("username") != e.User.Private && !e.isStranger():
		return rules.Wrong(e.SIP.Field("Authorization")).Due(e.User.Private).Breach("the username %q, where the profile gives %q", credentials.Get("username"), e.User.Private)
	case credentials.Get("realm") != offer.Get("realm"):
		return rules.Wrong(e.SIP.Field("Authorization")).Due(offer.Get("realm")).Breach("the realm %q, where the challenge gave %q", credentials.Get("realm"), offer.Get("realm"))
	case !uri.Same(e.SIP.RequestURI()):
		return rules.Wrong(e.SIP.Field("Authorization")).Due(e.SIP.URI).Breach("the uri %q, where the Request-URI is %s", credentials.Get("uri"), e.SIP.URI)
	case credentials.Get("opaque") != offer.Get("opaque"):
		return rules.Wrong(e.SIP.Field("Authorization")).Due(offer.Get("opaque")).Breach("the opaque %q, where the challenge gave %q", credentials.Get("opaque"), offer.Get("opaque"))
	case offer.Get("qop") == "":
	case !offer.Offers(qop):
		return rules.Wrong(e.SIP.Field("Authorization")).Breach("the qop %q, where the challenge offered %q", qop, offer.Get("qop"))
	case credentials.Get("cnonce") == "" || !nonceCount.MatchString(strings.ToLower(credentials.Get("nc"))):
		return rules.Malformed(e.SIP.Field("Authorization")).Breach("a qop without a cnonce, or without an nc of eight hexadecimal digits")
	}
	return trueResponse(e, credentials)
}

func hasQuoted(header fault.Field, directives digest.Directives, names ...string) result {
	for _, name := range names {
		if d, found := directives.Find(name); !found {
			return rules.Malformed(header).Breach("there is no %s", name)
		} else if !d.Quoted {
			return rules.Malformed(header).Breach("the %s is not in quotes", name)
		}
	}
	return rules.OK()
}

func noEarlyCredentials(e *Event) result {
	switch {
	case !e.SIP.Has("Authorization"):
		return rules.OK()
	case credentialsOf(e.SIP).Get("nonce") != "":
		return rules.Skip("the UA has kept credentials from before the scenario; its reset hook should make it forget them")
	case e.profile.Has(catalog.DigestAKA):
		return rules.Note("the first REGISTER has the empty credentials of an IMS UE")
	}
	return rules.Forbidden(e.SIP.Field("Authorization")).Breach("Authorization: %s", strings.Fields(e.SIP.Get("Authorization") + " (empty)")[0])
}

func wellFormedChallenge(e *Event) result {
	r := rules.Wrong(e.SIP.Field("WWW-Authenticate")).Breach("there is no WWW-Authenticate header with a Digest challenge")
	for _, header := range e.SIP.All("WWW-Authenticate") {
		if !strings.HasPrefix(strings.ToLower(header), "digest") {
			continue
		}
		field := e.SIP.FieldWith(header, "WWW-Authenticate")
		offer, err := digest.Parse(header)
		if err != nil {
			return rules.Malformed(field).Breach("WWW-Authenticate: %v", err)
		}
		if r = hasQuoted(field, offer, "realm", "nonce"); !r.Holds() {
			break
		}
		if offer.Get("qop") == "" {
			r = rules.Note("the challenge offers no qop, which RFC 3261 22.4 asks for")
		}
	}
	return r
}

func akaChallenge(e *Event) result {
	challenges := Challenges(e.SIP)
	at := slices.IndexFunc(challenges, digest.Directives.IsAKA)
	if at < 0 {
		return rules.Wrong(e.SIP.Field("WWW-Authenticate")).Breach("WWW-Authenticate: %s", e.SIP.Get("WWW-Authenticate"))
	}
	if e.isStranger() {
		return lacksUser()
	}
	if err := verifyAUTN(e.User, challenges[at]); err != nil {
		return rules.Wrong(e.SIP.Field("WWW-Authenticate")).Breach("an AKA challenge that cannot be trusted: %v", err)
	}
	return rules.OK()
}
