package mm1sip

import (
	"slices"
	"strconv"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// registrarRules are those on the HSP's responses to REGISTER: 3.2.1.1.2 and 3.2.1.2.2.
func registrarRules() []rule {
	const serviceRoute = "the 200 has a Service-Route with the HSP's own URI"
	grants := func(e *Event) bool { return accepts(Register)(e) && e.Request.SIP.Has("Contact") }
	return slices.Concat(
		rules.When(grants,
			rules.New("MM1SIP-3.2.1.1.1-8", "the 200 grants less time than was asked for", grantsLess),
			rules.New("MM1SIP-3.2.1.1.2-9", "the 200 lists the contact with its expiry", listsContact),
			rules.New("MM1SIP-3.2.1.1.2-10", serviceRoute, ownServiceRoute)),
		rules.When(accepts(Deregister),
			rules.New("MM1SIP-3.2.1.2.2-8", serviceRoute, ownServiceRoute)),
		rules.When(func(e *Event) bool {
			return accepts(Register, Deregister)(e) || e.answersUnseen(sip.REGISTER) && e.SIP.IsSuccess()
		},
			rules.New("MM1SIP-3.2-20", "each Service-Route value has the syntax of Route, with lr", looseServiceRoute)),
		rules.When(func(e *Event) bool { return e.Answers(Register) && e.SIP.Status == 423 },
			rules.New("MM1SIP-3.2.1.1.2-7", "the 423 gives the HSP's minimum in Min-Expires", givesMinimum)),
	)
}

func grantsLess(e *Event) result {
	asked, _ := e.Request.SIP.Expiry()
	if g := grantOf(e); g.stated && g.seconds < asked {
		return rules.OK()
	}
	return rules.NotUsed("the HSP does not shorten a registration of %d seconds", asked)
}

func listsContact(e *Event) result {
	contact := e.Request.SIP.AddressURI("Contact")
	if !slices.ContainsFunc(e.SIP.Addresses("Contact"), func(listed sip.Address) bool { return listed.URI.Same(contact) }) {
		return rules.Wrong(e.SIP.Field("Contact")).Due(contact.String()).Breach("no Contact for %s", contact)
	}
	seconds, stated := e.SIP.Granted(contact)
	return rules.Wrong(e.SIP.Field("Contact")).Unless(stated && seconds > 0, "the Contact for %s has no expiry above zero", contact)
}

func ownServiceRoute(e *Event) result {
	r := rules.Missing("Service-Route").Breach("there is no Service-Route header")
	for _, route := range e.SIP.Addresses("Service-Route") {
		own := ownURI(e, route.URI, rules.Wrong(e.SIP.Field("Service-Route")))
		if own.Holds() {
			return own
		}
		if r.Outcome != rules.Unknown {
			r = own
			r.Found = "Service-Route is " + route.URI.String() + ", " + own.Found
		}
	}
	return r
}

func looseServiceRoute(e *Event) result {
	var r result
	for _, value := range e.SIP.List("Service-Route") {
		if err := sip.CheckRoute(value); err != nil {
			return rules.Malformed(e.SIP.FieldWith(value, "Service-Route")).Breach("Service-Route: %v", err)
		}
		if route, _ := sip.ParseAddress(value); !route.URI.Params.Has("lr") {
			return rules.Wrong(e.SIP.FieldWith(value, "Service-Route")).Breach("Service-Route: %s", value)
		}
		r = rules.OK()
	}
	return r
}

func givesMinimum(e *Event) result {
	least, stated := e.SIP.Number("Min-Expires")
	asked, _ := e.Request.SIP.Expiry()
	declared := e.profile.Parameters.MinExpires.Seconds()
	switch {
	case !stated:
		return rules.Malformed(e.SIP.Field("Min-Expires")).Breach("no Min-Expires header with a number")
	case least <= asked:
		return rules.Wrong(e.SIP.Field("Min-Expires")).Breach("Min-Expires: %d, although it refused %d seconds", least, asked)
	}
	return rules.Wrong(e.SIP.Field("Min-Expires")).Due(strconv.FormatInt(declared, 10)).Unless(declared == 0 || least == declared, "Min-Expires: %d, but parameters.min-expires is %d", least, declared)
}
