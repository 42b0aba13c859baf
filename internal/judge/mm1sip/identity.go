package mm1sip

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// inField applies a check to the URI in a header or the Request-URI, and hands it that field as the suspect.
func inField(field string, check func(*Event, sip.URI, rules.Suspect) result) func(*Event) result {
	return func(e *Event) result {
		uri, present := e.uriIn(field)
		if !present {
			return rules.Missing(field).Breach("there is no %s header", field)
		}
		r := check(e, uri, rules.Wrong(e.fieldOf(field)))
		if r.Found != "" && r.Outcome != rules.Skipped {
			r.Found = field + " is " + uri.String() + ", " + r.Found
		}
		return r
	}
}

// publicIdentity accepts any identity of the user.
func publicIdentity(e *Event, uri sip.URI, wrong rules.Suspect) result {
	if e.User.Public.Scheme == "" || e.isStranger() {
		if e.Lacks(trace.Context) || e.Lacks(trace.Beginning) {
			return lacksUser()
		}
		return wrong.Breach("which is no user of the profile")
	}
	return wrong.Due(e.User.Public.String()).Unless(e.User.Is(uri), "not %s", e.User.Public)
}

func sipIdentity(e *Event, uri sip.URI, wrong rules.Suspect) result {
	if !uri.IsSIP() {
		return wrong.Breach("which is not a SIP URI")
	}
	return publicIdentity(e, uri, wrong)
}

func relayURI(e *Event, uri sip.URI, wrong rules.Suspect) result {
	if e.profile.Implied {
		return rules.Lacks("a profile")
	}
	want := e.profile.URIOf(catalog.Relay)
	return wrong.Due(want.String()).Unless(uri.Same(want), "not %s", want)
}

// ownURI accepts a URI that names the SUT. A product may have more ports and user parts than its profile
// gives, so any on its hosts will do, unless it is known to be someone else's.
func ownURI(e *Event, uri sip.URI, wrong rules.Suspect) result {
	p := e.profile
	declared := append([]profile.URI{p.SUT.URI}, p.SUT.Aliases...)
	switch owner := e.ownerOf(uri); {
	case !uri.IsSIP():
		return wrong.Breach("which is not a SIP URI")
	case p.Implied:
		return rules.Lacks("a profile")
	case slices.ContainsFunc(declared, func(own profile.URI) bool { return own.Same(uri) }):
		return rules.OK()
	case owner != "":
		return wrong.Breach("which is %s", owner)
	case p.IsSUTHost(uri.Host):
		return rules.OK()
	case p.SUT.URI.IsSet():
		return wrong.Breach("which is neither %s nor one of sut.aliases", p.SUT.URI)
	}
	return rules.Unclear("which the profile does not know; if it is the %s's own, give it as sut.uri or in sut.aliases", p.Role.Title())
}

// ownerOf says whose URI it is, if it is a user's or a peer's.
func (e *Event) ownerOf(uri sip.URI) string {
	at := func(host string, port int) bool {
		return e.profile.SameHost(uri.Host, host) && uri.EffectivePort() == port
	}
	if _, isUser := e.tracker.find(uri); isUser {
		return "a user's identity"
	}
	if slices.ContainsFunc(e.state.contacts, func(contact sip.URI) bool { return at(contact.Host, contact.EffectivePort()) }) {
		return "the UA's contact"
	}
	for _, role := range []catalog.Role{catalog.HSP, catalog.Relay} {
		address := e.profile.AddressOf(role)
		if role != e.profile.Role && (uri.Same(e.profile.URIOf(role)) || at(address.Host, address.Port)) {
			return "the " + role.Title() + "'s"
		}
	}
	return ""
}
