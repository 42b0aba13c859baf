package mm7plug

import (
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func probes(p *profile.Profile, list *plug.Probes) {
	list.For(catalog.Relay, catalog.MM7).Add("The relay takes the VASP's MM on MM7",
		"Check sut.mm7 and mm7.schema, and give the relay the VASP of mm7.vasp-id, mm7.username and mm7.password.",
		"Bob is online", "the VASP submits an MM to Bob", "the relay accepts the request")
	list.For(catalog.Relay, catalog.MM7).Add("The relay reaches the simulated VASP",
		"Have the relay send this VASP's reports to "+p.Peers.VASP.MM7.String()+"."+plug.Firewall,
		"Bob is online", `the VASP has submitted an MM to Bob with "DeliveryReport: true"`, "Bob retrieves it at once", "the VASP receives a DeliveryReportReq")

	list.For(catalog.VASP).Add("The VASP takes a delivery",
		"Check sut.mm7, mm7.schema, mm7.short-code and the login under mm7.relay.",
		"the relay delivers an MM from Alice to the VASP", "the VASP accepts the request")
	list.For(catalog.VASP).Add("The VASP reaches the simulated relay",
		"Make "+p.Peers.Relay.MM7.String()+" the VASP's MMSC URL."+plug.Firewall,
		"the VASP is told to submit an MM to Bob", "the relay receives a SubmitReq")

}
