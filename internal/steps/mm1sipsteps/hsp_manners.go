package mm1sipsteps

import (
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/ua"
)

// A registration is a REGISTER that can be sent in several manners.
type registration struct{ expires int64 }

func (r registration) with(credentials ua.Credentials, edit func(*sip.Message)) func(call, *lab.Actor) result {
	return func(c call, actor *lab.Actor) result {
		return c.register(actor, ua.Attempt{Expires: r.expires, Credentials: credentials, Edit: edit})
	}
}

func (r registration) withOtherFrom(c call, actor, other *lab.Actor) result {
	edit := func(m *sip.Message) { sip.SetURI(m, "From", other.User.Public) }
	return r.with(ua.Valid, edit)(c, actor)
}

func (r registration) withOtherFromAndContact(c call, actor, other *lab.Actor) result {
	edit := func(m *sip.Message) {
		sip.SetURI(m, "From", other.User.Public)
		sip.SetContactUser(m, other.User.Public.User)
	}
	return r.with(ua.Valid, edit)(c, actor)
}

func onOtherCallID(m *sip.Message) { m.Set("Call-ID", "other-"+m.Get("Call-ID")) }

func withoutExpiresParameter(m *sip.Message) { m.Set("Contact", m.AddressURI("Contact").Bracketed()) }

func withoutExpiresHeader(m *sip.Message) { m.Set("Expires") }

func forSecondContact(m *sip.Message) { sip.SetContactUser(m, m.AddressURI("Contact").User+".second") }

func asQuery(m *sip.Message) {
	m.Set("Contact")
	m.Set("Expires")
}
