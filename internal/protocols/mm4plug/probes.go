package mm4plug

import (
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func probes(p *profile.Profile, list *plug.Probes) {
	list.For(catalog.Relay, catalog.MM4).Add("The relay reaches the foreign relay on MM4",
		"Have the relay route "+p.Peers.Foreign.MSISDN+" to "+p.Peers.Foreign.SMTP.String()+", with the login under mm4 if there is one."+plug.Firewall,
		"Alice is online", "Alice submits an MM to Erin", "the relay accepts it", "the foreign relay receives an MM4_forward.REQ")
	list.For(catalog.Relay, catalog.MM4).Add("The relay takes mail on MM4",
		"Check sut.smtp or sut.sendmail, the keys under mm4, and that the relay takes mail from "+p.Peers.Foreign.Domain+".",
		"Bob is online", "the foreign relay sends an MM from Erin to Bob", "the relay accepts it")
}
