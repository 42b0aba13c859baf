package steps

import (
	"math"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/relay"
)

// shortTime is a registration that runs out within a scenario, yet leaves a UA time to act first.
func (c call) shortTime() int64 {
	return int64(math.Ceil(c.profile.Timeouts.Scaled(3 * time.Second).Seconds()))
}

// uaSetupSteps tell the simulated HSP and relay how to treat a UA under test.
func uaSetupSteps() []step {
	return append(relayPeerSteps(), []step{
		{"the HSP grants {int} seconds", func(c call) result { return c.treatAll(func(p *hsp.Policy) { p.MaxExpires = c.number(0) }) }},
		{"the HSP grants only a few seconds", func(c call) result { return c.treatAll(func(p *hsp.Policy) { p.MaxExpires = c.shortTime() }) }},
		{"the HSP's minimum is {int} seconds", func(c call) result {
			return c.treatAll(func(p *hsp.Policy) { p.MinExpires, p.MaxExpires = c.number(0), c.number(0) })
		}},
		{"the HSP holds back each response for {int} seconds", func(c call) result {
			return c.treatAll(func(p *hsp.Policy) { p.Delay = time.Duration(c.number(0)) * time.Second })
		}},
		{"the HSP gives the Service-Route {string}", func(c call) result { return c.serviceRoute(c.args...) }},
		{"the HSP gives the Service-Route {string} in one header and {string} in another", func(c call) result { return c.serviceRoute(c.args...) }},
		{"the HSP gives no Service-Route", func(c call) result { return c.serviceRoute() }},
		{"the HSP cannot prove who it is", call.falsifyHSP},
		{"the relay grants MMS for {int} seconds", func(c call) result { return c.grantMMS(c.number(0)) }},
		{"the relay grants MMS for only a few seconds", func(c call) result { return c.grantMMS(c.shortTime()) }},
	}...)
}

// serviceRoute takes one header per line, each a list of the user parts of URIs that all lead to the HSP.
func (c call) serviceRoute(lines ...string) result {
	var route [][]string
	for _, line := range lines {
		route = append(route, strings.Fields(strings.ReplaceAll(line, ",", " ")))
	}
	return c.treatAll(func(p *hsp.Policy) { p.ServiceRoute = route })
}

// falsifyHSP spoils every proof at once, since a UA may rely on any one of them.
func (c call) falsifyHSP() result {
	// A UA that doubts an AUTN may say so with empty credentials, which must not be taken for an answer.
	c.treatAll(func(p *hsp.Policy) { p.FalseProof, p.Lenient = true, !p.AKA })
	if c.profile.Has(catalog.TLS) {
		return c.forgeCertificate(catalog.HSP)
	}
	return result{}
}

func (c call) grantMMS(seconds int64) result {
	for _, actor := range c.session.Actors {
		c.session.Relay.Treat(actor.User.Public, func(p *relay.Policy) { p.Expiration = seconds })
	}
	return result{}
}
