package sessionplug

import (
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func probes(_ *profile.Profile, list *plug.Probes) {
	list.For(catalog.PushSender, catalog.MSRP).AddFirst("A session reaches a terminal",
		"The sender must reach any port on the host of peers.hsp.sip. Put the host of its a=path under sut.aliases."+plug.Firewall,
		"Alice has a terminal that takes sessions", "the push sender is asked to push Alice a file", "the content is delivered", "the push sender sends BYE")
	list.For(catalog.PushReceiver, catalog.MSRP).AddFirst("The receiver takes a session",
		"Put the host of its a=path, or of its relay, under sut.aliases."+plug.Firewall,
		"Alice is registered for push", "Alice has accepted a session", "a file of 100 bytes is sent in chunks of 100", "Alice's application receives each file whole")
}
