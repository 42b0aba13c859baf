package mm1sip

import (
	"net/netip"
	"slices"
	"strconv"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const (
	// wantedExpiry is the time that Table 1 has a UA ask for.
	wantedExpiry = 600000
	// transactionTimeout is Timer F, less a second for the two clocks.
	transactionTimeout = 31 * time.Second
)

// registerRules are those on the UA's REGISTER: Tables 1 and 5.
func registerRules() []rule {
	const (
		from    = "its From is a SIP URI with the user's public identity"
		to      = "its To is a SIP URI with the user's public identity"
		contact = "its Contact holds SIP URIs with the UA's own address or name"
		name    = "any name in its Contact resolves to the UA's address"
		target  = "its Request-URI is the SIP URI of the home domain"
	)
	// A REGISTER without a Contact only asks for the bindings, and is not what Table 1 describes.
	binds := func(e *Event) bool { return e.Is(Register) && (e.SIP.Has("Contact") || e.SIP.Has("Expires")) }
	return slices.Concat(
		rules.When(binds,
			rules.New("MM1SIP-3.2.1.1.1-3", from, inField("From", sipIdentity)),
			rules.New("MM1SIP-3.2.1.1.1-4", to, inField("To", sipIdentity)),
			rules.New("MM1SIP-3.2.1.1.1-5", contact, ownContact),
			rules.New("MM1SIP-3.2.1.1.1-6", name, contactResolves),
			rules.New("MM1SIP-3.2.1.1.1-7", "it asks for 600000 seconds", asksForWanted),
			rules.New("MM1SIP-3.2.1.1.1-9", target, inField(requestURI, homeDomain)),
			rules.New("MM1SIP-3.2.1.1.2-16", "it asks for at least the Min-Expires of the 423", honoursMinimum)),
		rules.When(is(Deregister),
			rules.New("MM1SIP-3.2.1.2.1-1", from, inField("From", sipIdentity)),
			rules.New("MM1SIP-3.2.1.2.1-2", to, inField("To", sipIdentity)),
			rules.New("MM1SIP-3.2.1.2.1-3", contact, ownContact),
			rules.New("MM1SIP-3.2.1.2.1-4", name, contactResolves),
			rules.New("MM1SIP-3.2.1.2.1-6", target, inField(requestURI, homeDomain))),
		rules.When(is(Register, Deregister),
			rules.New("MM1SIP-3.2.1.1.1-2", "it sends no new REGISTER before the last one is answered", waitsForAnswer)),
	)
}

// boundContacts are the contacts that a REGISTER is about. One that adds a contact may also remove a former one,
// whose address is no longer the UA's.
func (e *Event) boundContacts() []sip.Address {
	return slices.DeleteFunc(e.SIP.Addresses("Contact"), func(contact sip.Address) bool {
		seconds, stated := e.SIP.ExpiryOf(contact)
		return e.Is(Register) && stated && seconds == 0
	})
}

// isOwnAddress takes the Via host too: behind a NAT, only the UA knows its address.
func (e *Event) isOwnAddress(ip netip.Addr) bool {
	via, _ := netip.ParseAddr(e.SIP.TopVia().Host)
	return !ip.IsUnspecified() && (ip == e.From.Addr.Addr().WithZone("") || ip == via || e.profile.IsSUTHost(ip.String()))
}

func (e *Event) foreignAddress(found string) result {
	if e.Lacks(trace.Context) {
		return rules.Lacks("the address that the REGISTER came from")
	}
	return rules.Wrong(e.SIP.Field("Contact")).Breach("%s, but the REGISTER came from %s", found, e.From.Addr.Addr())
}

func ownContact(e *Event) result {
	contacts := slices.DeleteFunc(e.boundContacts(), func(contact sip.Address) bool { return !contact.URI.IsSIP() })
	if len(contacts) == 0 {
		return rules.Wrong(e.SIP.Field("Contact")).Breach("no SIP URI in Contact: %q", e.SIP.Get("Contact"))
	}
	for _, contact := range contacts {
		if ip, err := netip.ParseAddr(contact.URI.Host); err == nil && !e.isOwnAddress(ip) {
			return e.foreignAddress("Contact has the host " + ip.String())
		}
	}
	return rules.OK()
}

func contactResolves(e *Event) result {
	r := rules.NotUsed("its Contact holds no name")
	for _, contact := range e.boundContacts() {
		host := contact.URI.Host
		if _, err := netip.ParseAddr(host); err == nil || host == "" {
			continue
		}
		ip, known := e.profile.Lookup(host)
		if !known {
			return rules.Skip("the profile's names table lacks %s", host)
		}
		if r = rules.OK(); !e.isOwnAddress(ip) {
			return e.foreignAddress(host + " is " + ip.String())
		}
	}
	return r
}

func asksForWanted(e *Event) result {
	r := &e.state.registration
	switch seconds, stated := e.SIP.Expiry(); {
	case !stated:
		return rules.Missing("Expires").Breach("neither an Expires header nor an expires parameter")
	case r.least > 0 && seconds >= r.least:
		return result{}
	case seconds == wantedExpiry:
		return rules.OK()
	case e.Lacks(trace.Context), e.Lacks(trace.Beginning) && r.granted == 0 && (seconds > wantedExpiry || credentialsOf(e.SIP).Get("nonce") != ""):
		return rules.Lacks("the earlier responses, which may have set another time")
	case seconds == r.granted:
		return rules.Note("a refresh asks for the %d seconds that were last granted", seconds)
	default:
		return rules.Wrong(sip.ExpiryField(e.SIP)).Due(strconv.Itoa(wantedExpiry)).Breach("it asks for %d seconds", seconds)
	}
}

func honoursMinimum(e *Event) result {
	r := &e.state.registration
	if !r.tooBrief {
		return result{}
	}
	seconds, _ := e.SIP.Expiry()
	return rules.Wrong(sip.ExpiryField(e.SIP)).Unless(seconds >= r.least, "it asks for %d seconds after Min-Expires: %d", seconds, r.least)
}

func homeDomain(e *Event, uri sip.URI, wrong rules.Suspect) result {
	switch {
	case !e.profile.Implied:
	case uri.IsSIP() && uri.User == "":
		return rules.Lacks("a profile")
	default:
		return wrong.Breach("which is not the SIP URI of a domain")
	}
	return wrong.Due("sip:"+e.profile.Domain).Unless(uri.IsSIP() && uri.User == "" && sip.SameHost(uri.Host, e.profile.Domain), "not sip:%s", e.profile.Domain)
}

func waitsForAnswer(e *Event) result {
	r := &e.state.registration
	if r.last == nil {
		return result{}
	}
	age := e.At.Sub(r.last.At)
	return rules.OutOfOrder().Unless(!r.pending || age >= transactionTimeout,
		"a new REGISTER %s after the one in record %d, which had no final response yet", age.Round(time.Millisecond), r.last.Seq)
}
