package mm1sip

import (
	"slices"
	"strconv"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// thirdPartyRules are those on the HSP's third-party REGISTER: Tables 2 and 6.
func thirdPartyRules() []rule {
	const (
		target  = "its Request-URI is the relay's SIP URI"
		from    = "its From is the HSP's SIP URI"
		to      = "its To is the user's public identity"
		contact = "its Contact is the HSP's SIP URI"
	)
	return slices.Concat(
		rules.When(is(ThirdPartyRegister),
			rules.New("MM1SIP-3.2.1.1.3-2", target, inField(requestURI, relayURI)),
			rules.New("MM1SIP-3.2.1.1.3-3", from, inField("From", ownURI)),
			rules.New("MM1SIP-3.2.1.1.3-4", to, inField("To", publicIdentity)),
			rules.New("MM1SIP-3.2.1.1.3-5", contact, inField("Contact", ownURI)),
			rules.New("MM1SIP-3.2.1.1.3-6", "its Expires is the time granted to the UA", repeatsGrant)),
		rules.When(is(ThirdPartyDeregister),
			rules.New("MM1SIP-3.2.1.2.3-2", target, inField(requestURI, relayURI)),
			rules.New("MM1SIP-3.2.1.2.3-3", from, inField("From", ownURI)),
			rules.New("MM1SIP-3.2.1.2.3-4", to, inField("To", publicIdentity)),
			rules.New("MM1SIP-3.2.1.2.3-5", contact, inField("Contact", ownURI)),
			rules.New("MM1SIP-3.2.1.2.3-6", "its Expires is 0", repeatsGrant)),
	)
}

// thirdParty pairs a third-party REGISTER with the 2xx that caused it. The two cross different links,
// so either may be seen first; unless it is now or never, the REGISTER waits for a 2xx that is still to come.
func (t *Tracker) thirdParty(e *Event, now bool) {
	r := &e.state.registration
	if !now {
		e.follows = r.last
	}
	seconds, stated := e.SIP.Expiry()
	at := slices.IndexFunc(r.grants, func(g *grant) bool {
		return !g.announced && stated && g.seconds == seconds && g.request.Seq < e.Seq
	})
	if at < 0 && r.pending && !now {
		t.waiting = append(t.waiting, e)
		return
	}
	removal := stated && seconds == 0
	if at < 0 {
		// A grant may be announced again for each implicit identity, but Expires 0 after that means that it has run out.
		at = slices.IndexFunc(r.grants, func(g *grant) bool { return g.request == e.follows && (!g.announced || !removal || g.removal) })
	}
	if at >= 0 {
		e.cause, r.grants = r.grants[at], r.grants[at:]
		// With one of several contacts gone, the user may well be announced as still registered.
		removal, e.cause.announced = e.cause.removal && (removal || !e.cause.shared), true
	}
	if e.Kind = ThirdPartyRegister; removal {
		e.Kind = ThirdPartyDeregister
	}
	t.visit(e)
	e.state.announcement.sent(e)
}

func repeatsGrant(e *Event) result {
	if e.cause == nil || !e.cause.stated {
		return result{}
	}
	seconds, stated := e.SIP.Expiry()
	switch {
	case stated && seconds == e.cause.seconds && e.SIP.Has("Expires"):
		return rules.OK()
	case stated && seconds == e.cause.seconds:
		return rules.Missing("Expires").Doubt("the time is only in the Contact's expires parameter, and the table names the Expires header")
	case e.cause.shared:
		return result{} // the spec does not say which of several contacts' times to send
	case !stated:
		return rules.Missing("Expires").Breach("there is no Expires header")
	}
	return rules.Wrong(sip.ExpiryField(e.SIP)).Due(strconv.FormatInt(e.cause.seconds, 10)).Breach("%d seconds, where the 200 to the UA gave %d", seconds, e.cause.seconds)
}
