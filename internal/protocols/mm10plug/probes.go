package mm10plug

import (
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func probes(p *profile.Profile, list *plug.Probes) {
	list.For(catalog.Relay, catalog.MM10).Add("The relay reaches the simulated MSCF",
		"Point the relay at peers.mscf.diameter, and check mm10.carrier and mm10.triggers."+plug.Firewall,
		"Alice and Bob are online", "a trigger on MM1 submission by profile is set for Alice", "Alice submits an MM to Bob", "the MSCF receives an MPR")

	list.For(catalog.MSCF).Add("The MSCF takes the simulated relay as a peer",
		"Have the MSCF take the Origin-Host of mm10.origin-host, by default mmsc."+p.Domain+", with the application of MM10.",
		"the relay connects", "the MSCF gives the result 2001", "the relay asks about an MM from Alice to Bob", "the MSCF gives an answer")
	for _, outcome := range [][2]string{{"accept", "2001"}, {"modify", "2002"}, {"reject", "5003"}} {
		list.For(catalog.MSCF).Add("The MSCF knows the service key for "+outcome[1],
			"Have the MSCF answer parameters.service-keys."+outcome[0]+" with "+outcome[1]+", or leave that key out.",
			`the relay asks about an MM from Alice to Bob with "Service-Key: {`+outcome[0]+`}"`, "the MSCF gives the result "+outcome[1])
	}

}
