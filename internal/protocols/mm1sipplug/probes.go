package mm1sipplug

import (
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func probes(p *profile.Profile, list *plug.Probes) {
	list.For(catalog.HSP, catalog.MM1SIP).AddFirst("The HSP takes a user's credentials",
		"Give the HSP the users of the profile, such as "+p.User(0).Public.String()+", or mend users and domain.",
		"Alice registers", "the HSP answers 200")
	list.For(catalog.HSP, catalog.MM1SIP).AddFirst("The HSP reaches the simulated relay",
		"Have the HSP send third-party REGISTERs to "+p.AddressOf(catalog.Relay).String()+", or mend peers.relay.sip."+plug.Firewall,
		"Alice is registered", "the relay receives a third-party REGISTER")
	list.For(catalog.HSP, catalog.MM1SIP).AddFirst("The HSP reaches a simulated UA",
		"The HSP must reach the Contact that a UA registers, which is at peers.ua or else beside peers.relay."+plug.Firewall,
		"Alice is registered", "a MESSAGE from the relay reaches Alice")

	list.For(catalog.UA, catalog.MM1SIP).AddFirst("The UA registers at the simulated HSP",
		"Make "+p.AddressOf(catalog.HSP).String()+" the UA's registrar, and give the UA the credentials under users."+plug.Firewall,
		"Alice's UA is registered", "the UA sends a REGISTER")
	list.For(catalog.Relay, catalog.MM1SIP).AddFirst("The relay reaches the simulated HSP",
		"Have the relay send by way of "+p.AddressOf(catalog.HSP).String()+", and give it the users, such as "+p.User(0).Public.String()+"."+plug.Firewall,
		"Alice registers", "the relay sends a registered MESSAGE")
}
