package mm1sipsteps

import (
	"math"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/simulators/hsp"
	"github.com/mmspec/mmspec/simulators/relay"
)

// shortTime is a registration that runs out within a scenario, yet leaves a UA time to act first.
func (c call) shortTime() int64 {
	return int64(math.Ceil(c.Profile.Timeouts.Scaled(3 * time.Second).Seconds()))
}

func (c call) setsMinimum(seconds int64) result {
	return c.treatAll(func(p *hsp.Policy) {
		p.MinExpires = seconds
		p.MaxExpires = seconds
	})
}

func (c call) hspHoldsResponses(seconds int64) result {
	return c.treatAll(func(p *hsp.Policy) { p.Delay = time.Duration(seconds) * time.Second })
}

func (c call) givesTwoRoutes(first, second string) result { return c.serviceRoute(first, second) }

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
	c.treatAll(func(p *hsp.Policy) {
		p.FalseProof = true
		p.Lenient = !p.AKA
	})
	if c.Profile.Has(catalog.TLS) {
		return c.forgeCertificate(catalog.HSP)
	}
	return result{}
}

func (c call) grantMMS(seconds int64) result {
	for _, actor := range c.Session.Actors {
		mm1lab.Of(c.Session.Lab).Relay.Treat(actor.User.Public, func(p *relay.Policy) { p.Expiration = seconds })
	}
	return result{}
}
