package profile

import (
	"cmp"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// MM7 says how relay and VASP know each other. docs/mm7.md describes each key.
type MM7 struct {
	Schema  mm7.Schema `yaml:"schema"`
	Version string     `yaml:"version"`

	Provider
	VASID       string `yaml:"vas-id"`
	ShortCode   string `yaml:"short-code"`
	Sender      string `yaml:"sender"`
	ServiceCode string `yaml:"service-code"`
	Keyword     string `yaml:"keyword"`

	Digest bool     `yaml:"digest"`
	Relay  Login    `yaml:"relay"` // the relay's, at the VASP
	Other  Provider `yaml:"other"` // a second VASP
}

// A Login is the credentials of an HTTP client.
type Login struct {
	Username string `yaml:"username"`
	Password Secret `yaml:"password"`
}

// A Provider is a VASP's account at the relay.
type Provider struct {
	VASPID string `yaml:"vasp-id"`
	Login
}

// Edition returns what the simulators write.
func (m MM7) Edition() mm7.Edition {
	if m.Schema.IsRelease5() {
		return mm7.Edition{Schema: m.Schema, Version: cmp.Or(m.Version, "5.3.0")}
	}
	return mm7.Edition{Schema: cmp.Or(m.Schema, "REL-6-MM7-1-4"), Version: cmp.Or(m.Version, "6.8.0")}
}

// Address returns the sender of the VASP's MMs, in the form of MM1.
func (m MM7) Address() string { return MMSAddress(cmp.Or(m.Sender, m.ShortCode)) }

// MMSAddress gives an international number its type, and leaves any other address as it is.
func MMSAddress(text string) string {
	if text == "" {
		return ""
	}
	return mm7.AddressOf(text).MMS()
}

// LoginOf returns the credentials with which the relay or the VASP calls the other.
func (m MM7) LoginOf(role catalog.Role) Login {
	if role == catalog.Relay {
		return m.Relay
	}
	return m.Login
}

// MM7Peer returns the role at the other end of the SUT's MM7.
func (p *Profile) MM7Peer() catalog.Role {
	if p.Role == catalog.VASP {
		return catalog.Relay
	}
	return catalog.VASP
}

// MM7URL returns where the relay or the VASP takes requests.
func (p *Profile) MM7URL(role catalog.Role) URL {
	switch role {
	case p.Role:
		return p.SUT.MM7
	case catalog.VASP:
		return p.Peers.VASP.MM7
	}
	return p.Peers.Relay.MM7
}

func (c *checker) mm7() {
	peer := c.MM7Peer()
	peerKey := "peers." + string(peer) + ".mm7"
	switch {
	case c.Role != catalog.VASP && !c.SUT.MM7.IsSet() && !c.Peers.VASP.MM7.IsSet() && !c.doc.Has("mm7") && !c.Has(catalog.MM7):
		return
	case c.Role != catalog.VASP && c.Role != catalog.Relay:
		c.fail("role", "only a relay and a VASP have MM7")
		return
	case !c.SUT.MM7.IsSet():
		c.fail("sut.mm7", "missing; give the URL at which the %s takes MM7 requests, such as http://127.0.0.1:8007/mm7", c.Role.Title())
	case !c.MM7URL(peer).IsSet():
		c.fail(peerKey, "missing; give the URL at which the %s expects the %s, such as http://127.0.0.1:8008/mm7", c.Role.Title(), peer.Title())
	case c.MM7URL(peer).HostPort == c.SUT.MM7.HostPort:
		c.fail(peerKey, "this is the SUT's own address; a peer needs another port")
	case c.Role == catalog.VASP && c.doc.Has("peers.vasp"):
		c.fail("peers.vasp", "the VASP is under test, so it belongs under sut")
	}
	c.mm7Identity()
	c.mm7Logins()
	c.mm7Capabilities()
}

func (c *checker) mm7Identity() {
	m := c.MM7
	if !mm7.IsSupported(m.Edition().Version) {
		c.fail("mm7.version", "%q is not a version of Release 5 or 6, such as 6.8.0", m.Version)
	}
	if m.Address() == "" {
		c.fail("mm7.short-code", "missing; give the address that the relay routes to the VASP or, if there is none, mm7.sender")
	}
	for _, given := range [][2]string{{"mm7.short-code", m.ShortCode}, {"mm7.sender", m.Sender}} {
		if _, err := mms.ParseAddress(MMSAddress(given[1])); err != nil && given[1] != "" {
			c.fail(given[0], "%q is not an address; allowed: a short code, a number with its +, or a mailbox", given[1])
		}
	}
	switch {
	case !c.doc.Has("mm7.other"):
	case m.Other.VASPID == "" || m.Other.VASPID == m.VASPID:
		c.fail("mm7.other.vasp-id", "give the id of a second VASP")
	case (m.Other.Username == "") != (m.Username == ""):
		c.fail("mm7.other", "give a username for both VASPs, or for neither")
	}
}

func (c *checker) mm7Logins() {
	for i, login := range []*Login{&c.MM7.Login, &c.MM7.Relay, &c.MM7.Other.Login} {
		key := []string{"mm7", "mm7.relay", "mm7.other"}[i]
		switch err := login.Password.resolve(); {
		case err != nil:
			c.fail(key+".password", "%v", err)
		case (login.Username == "") == login.Password.IsSet():
			c.fail(key, "give both username and password, or neither")
		case strings.ContainsFunc(login.Username, func(r rune) bool { return r == ':' || r < ' ' }):
			c.fail(key+".username", "a user name of HTTP holds no colon and no control character")
		}
	}
	if c.MM7.Digest && c.MM7.Username == "" && c.MM7.Relay.Username == "" {
		c.fail("mm7.digest", "there is no username to use it with")
	}
}

func (c *checker) mm7Capabilities() {
	c.imply(catalog.MM7)
	for _, implied := range []struct {
		capability catalog.Capability
		holds      bool
		by         string
	}{
		{catalog.MM7Auth, c.MM7.LoginOf(c.MM7Peer()).Username != "", "the " + c.MM7Peer().Title() + " has no username"},
		{catalog.MM7Login, c.MM7.LoginOf(c.Role).Username != "", "the " + c.Role.Title() + " has no username"},
		{catalog.MM7Digest, c.MM7.Digest, "mm7.digest is not set"},
		{catalog.MM7HTTPS, c.SUT.MM7.Scheme == "https", "sut.mm7 does not start with https://"},
	} {
		if implied.holds {
			c.imply(implied.capability)
		} else if c.Has(implied.capability) {
			c.fail("capabilities", "%s is declared, but %s", implied.capability, implied.by)
		}
	}
	for _, later := range []catalog.Capability{catalog.MM7Extended, catalog.MM7Applications, catalog.MM7DRM} {
		if c.Has(later) && c.MM7.Schema.IsRelease5() {
			c.fail("mm7.schema", "%s is declared, which needs a schema of Release 6", later)
		}
	}
}
