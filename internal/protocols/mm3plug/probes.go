package mm3plug

import (
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func probes(p *profile.Profile, list *plug.Probes) {
	list.For(catalog.Relay, catalog.MM3).Add("The relay reaches the simulated mail server",
		"Have the relay send mail for "+p.Peers.Internet.Domain+" to "+p.Peers.Internet.SMTP.String()+"."+plug.Firewall,
		"Alice is online", "Alice submits an MM to Grace", "the relay accepts it", "the relay passes the MM on to Grace")
	list.For(catalog.Relay, catalog.MM3).Add("The relay takes Internet mail",
		"Check sut.mm3 and mm3.mailbox.",
		"Bob is online", "Grace mails an MM to Bob", "Bob receives a notification")
}
