package mm1plug

import (
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func probes(p *profile.Profile, list *plug.Probes) {
	list.For(catalog.UA).Add("The UA submits to the simulated relay",
		"The hook \"submit\" must make the UA send to the relay that the request names, or to peers.relay.http.",
		"Alice is online", "Alice submits an MM to Erin", "the UA sends a submission")
	list.For(catalog.UA).Add("A notification reaches the UA",
		"The UA must listen at its Contact or, with MM1 over HTTP, at the user's wsp address."+plug.Firewall,
		"Alice is online", "the relay notifies Alice of an MM from Erin", "the UA fetches or defers the MM")

	list.For(catalog.Relay).Add("The relay takes a user's MM",
		"Give the relay the users of the profile, such as "+p.User(0).Public.String()+". With MM1 over HTTP, check sut.http and mm1.sender-header.",
		"Alice and Bob are online", "Alice submits an MM to Bob", "the relay accepts it")
	list.For(catalog.Relay).Add("The relay notifies the recipient",
		"Have the relay send its notifications to peers.hsp, peers.smsc (with its system-id and password) or each user's wsp."+plug.Firewall,
		"Alice and Bob are online", "Alice submits an MM to Bob", "the relay accepts it", "Bob receives a notification")
	list.For(catalog.Relay).Add("The recipient can retrieve",
		"The URL in a notification must lead to the relay. Put its host under names, or see mm1.append-transaction-id.",
		"Alice and Bob are online", "Alice has sent an MM to Bob", "Bob retrieves it", "Bob receives a retrieve response")
}
