package mm1sip

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// routeRules are those on the UA's use of the service route (RFC 3608 6.1).
func routeRules() []rule {
	registered := func(e *Event) bool { return e.Is(Message) && e.state.isLive(e.At) && !mayPrecedeGrant(e) }
	return rules.When(registered,
		rules.New("MM1SIP-3.2.1.1.2-13", "its Route has every Service-Route value, in the order received", keepsEveryRoute),
		rules.New("MM1SIP-3.2.1.1.2-14", "its Route ends with the service route", followsServiceRoute),
		rules.New("MM1SIP-3.2-19", "its Route has nothing left of the earlier service route", dropsFormerRoute))
}

// InFlight is how long after a 200 on UDP a UA may still be without it. By then it has repeated its REGISTER twice.
func InFlight(p *profile.Profile) time.Duration { return p.Timeouts.Answer() / 2 }

// mayPrecedeGrant reports whether a MESSAGE may have left before the latest 200 arrived: it comes soon after,
// and its Route shows nothing that only this 200 could have told the UA.
func mayPrecedeGrant(e *Event) bool {
	isNew := func(a sip.Address) bool { return among(e.state.route)(a) && !among(e.state.former)(a) }
	return e.At.Before(e.state.datagram.Add(InFlight(e.profile))) && !slices.ContainsFunc(e.SIP.Addresses("Route"), isNew)
}

func among(list []sip.Address) func(sip.Address) bool {
	return func(a sip.Address) bool {
		return slices.ContainsFunc(list, func(b sip.Address) bool { return sameRoute(a, b) })
	}
}

func sameRoute(a, b sip.Address) bool { return a.URI.Same(b.URI) }

func keepsEveryRoute(e *Event) result {
	if len(e.state.route) < 2 {
		return result{}
	}
	return followsServiceRoute(e)
}

func followsServiceRoute(e *Event) result {
	want, routes := e.state.route, e.SIP.Addresses("Route")
	if len(want) == 0 {
		return result{}
	}
	tail := routes[max(0, len(routes)-len(want)):]
	return rules.Wrong(e.SIP.Field("Route")).Due(routeText(want)).Unless(slices.EqualFunc(tail, want, sameRoute), "Route is %s, but the service route is %s", routeText(routes), routeText(want))
}

func dropsFormerRoute(e *Event) result {
	dropped := slices.DeleteFunc(slices.Clone(e.state.former), among(e.state.route))
	if len(dropped) == 0 {
		return result{}
	}
	routes := e.SIP.Addresses("Route")
	return rules.Wrong(e.SIP.Field("Route")).Unless(!slices.ContainsFunc(routes, among(dropped)), "Route is %s, but the service route is now %s",
		routeText(routes), routeText(e.state.route))
}

func routeText(routes []sip.Address) string {
	if len(routes) == 0 {
		return "empty"
	}
	var values []string
	for _, route := range routes {
		values = append(values, route.String())
	}
	return strings.Join(values, ", ")
}
