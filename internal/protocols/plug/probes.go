package plug

import (
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

// Firewall ends the advice for a link that does not work.
const Firewall = " Check any firewall too; behind NAT or in a container, set advertise."

// A Probe is the least scenario that shows one link to work. It asks nothing that is a matter of conformance alone.
type Probe struct {
	What  string
	Mend  string
	Steps []string // the last is the Then
}

// Probes gathers those that "mmspec doctor" tries on a product.
type Probes struct {
	profile     *profile.Profile
	first, rest []Probe
}

// A Case is one kind of product.
type Case struct{ list *Probes }

// For returns the case of a role with some capabilities. What is added to it counts only if the product is such.
func (ps *Probes) For(role catalog.Role, needs ...catalog.Capability) Case {
	if role != ps.profile.Role || catalog.Unmet(needs, ps.profile.Capabilities) != "" {
		return Case{&Probes{}}
	}
	return Case{ps}
}

// Add adds a probe.
func (c Case) Add(what, mend string, steps ...string) {
	c.list.rest = append(c.list.rest, Probe{what, mend, steps})
}

// AddFirst adds a probe that goes before those of other protocols, as the first one that fails is given as the cause.
func (c Case) AddFirst(what, mend string, steps ...string) {
	c.list.first = append(c.list.first, Probe{what, mend, steps})
}

// Probes returns those for a product.
func (s Set) Probes(p *profile.Profile) []Probe {
	list := &Probes{profile: p}
	for _, protocol := range s {
		if protocol.Probes != nil {
			protocol.Probes(p, list)
		}
	}
	return slices.Concat(list.first, list.rest)
}
