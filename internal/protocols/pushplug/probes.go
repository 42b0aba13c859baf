package pushplug

import (
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func probes(p *profile.Profile, list *plug.Probes) {
	list.For(catalog.HSP, catalog.SIPPush).Add("A push passes through the HSP",
		"Give the HSP the users of the profile, and the sender of peers.push-sender with its credentials under push."+plug.Firewall,
		"Alice is registered for push", "a short text is pushed to Alice", "Alice's terminal receives the content unchanged")
	list.For(catalog.PushSender, catalog.PageMode).Add("A push reaches a terminal",
		"Make "+p.AddressOf(catalog.HSP).String()+" the sender's outbound proxy, and check the keys under push."+plug.Firewall,
		"Alice is registered for push", "the push sender is asked to push a short text to Alice", "Alice's terminal receives the content unchanged")
	list.For(catalog.PushReceiver, catalog.PageMode).Add("The receiver registers, and a push reaches its application",
		"Make "+p.AddressOf(catalog.HSP).String()+" its registrar, and check users and the keys under push."+plug.Firewall,
		"Alice is registered for push", "a short text is pushed to Alice", "Alice's application receives the content unchanged")
}
