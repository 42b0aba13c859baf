package profile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// MM10 says how relay and MSCF know each other. docs/mm10.md describes each key.
type MM10 struct {
	OriginHost string         `yaml:"origin-host"` // of the simulated side
	Realm      string         `yaml:"realm"`       // likewise
	Draft      bool           `yaml:"draft"`
	Codes      map[string]int `yaml:"codes"`
	Carrier    string         `yaml:"carrier"`
	UDPPort    int            `yaml:"udp-port"`

	// With a relay under test.
	Triggers   []Trigger `yaml:"triggers"`
	IMSIHeader string    `yaml:"imsi-header"`
	Reconnect  Duration  `yaml:"reconnect"`

	// With an MSCF under test.
	VASPID string `yaml:"vasp-id"`
	VASID  string `yaml:"vas-id"`

	// Policy is the file that decides the answers of the simulated MSCF under "serve".
	Policy string
}

// A Trigger is one that the relay has for all users of the profile, or for the VASP.
type Trigger struct {
	Event      *int   `yaml:"event"`
	ServiceKey string `yaml:"service-key"`
}

// A DiameterAddress is an address on SCTP or TCP. Without a port it has Diameter's.
type DiameterAddress struct{ Address }

// UnmarshalText reads sctp://host:port or tcp://host:port.
func (a *DiameterAddress) UnmarshalText(text []byte) error {
	transport, rest, _ := strings.Cut(strings.TrimSpace(string(text)), "://")
	a.Transport = strings.ToLower(transport)
	if a.Transport != "sctp" && a.Transport != "tcp" || a.HostPort.UnmarshalText([]byte(strings.TrimSuffix(rest, "/"))) != nil {
		return fmt.Errorf("%q is not an address; allowed: sctp:// or tcp:// and host:port, such as sctp://127.0.0.1:3868", text)
	}
	a.Port = cmp.Or(a.Port, 3868)
	return nil
}

// Standing returns the triggers that need no hook.
func (m MM10) Standing() []hook.Trigger {
	var all []hook.Trigger
	for _, t := range m.Triggers {
		all = append(all, hook.Trigger{Event: diameter.Trigger(*t.Event), ServiceKey: t.ServiceKey})
	}
	return all
}

// Dictionary returns the codes that both sides use.
func (m MM10) Dictionary() *diameter.Dictionary {
	d, _ := m.dictionary() // Load has checked them
	return d
}

func (m MM10) dictionary() (*diameter.Dictionary, error) {
	codes := map[string]uint32{}
	for name, code := range m.Codes {
		if codes[name] = uint32(code); code < 0 || int64(code) > math.MaxUint32 {
			return diameter.Published(), fmt.Errorf("the code of %s does not fit in 32 bits", name)
		}
	}
	return diameter.NewDictionary(m.Draft, codes)
}

// MM10Peer returns the role at the other end of the SUT's MM10.
func (p *Profile) MM10Peer() catalog.Role {
	if p.Role == catalog.MSCF {
		return catalog.Relay
	}
	return catalog.MSCF
}

// MSCFAddress returns where the MSCF listens.
func (p *Profile) MSCFAddress() Address {
	if p.Role == catalog.MSCF {
		return p.SUT.Diameter.Address
	}
	return p.Peers.MSCF.Diameter.Address
}

// DiameterName returns the Origin-Host and Origin-Realm with which a simulator plays the relay or the MSCF.
func (p *Profile) DiameterName(role catalog.Role) (host, realm string) {
	if host, realm = p.MM10.OriginHost, p.MM10.Realm; role == p.Role {
		host, realm = p.SUT.OriginHost, p.SUT.OriginRealm
	}
	if role == catalog.Relay {
		return cmp.Or(host, "mmsc."+p.Domain), cmp.Or(realm, p.Domain)
	}
	return cmp.Or(host, "mscf."+p.Domain), cmp.Or(realm, p.Domain)
}

func (c *checker) mm10() {
	isMSCF := c.Role == catalog.MSCF
	switch {
	case !isMSCF && !c.SUT.Diameter.IsSet() && !c.doc.Has("peers.mscf") && !c.doc.Has("mm10") && !c.Has(catalog.MM10):
		return
	case !isMSCF && c.Role != catalog.Relay:
		c.fail("role", "only a relay and an MSCF have MM10")
		return
	case isMSCF && !c.SUT.Diameter.IsSet():
		c.fail("sut.diameter", "missing; give where the MSCF listens, such as sctp://127.0.0.1:3868")
	case isMSCF && c.doc.Has("peers.mscf"):
		c.fail("peers.mscf", "the MSCF is under test, so it belongs under sut")
	case !isMSCF && c.SUT.Diameter.IsSet():
		c.fail("sut.diameter", "the relay opens the connection; give where it expects the MSCF as peers.mscf.diameter")
	case !isMSCF && !c.Peers.MSCF.Diameter.IsSet() && !c.doc.Has("mm10"):
		return // scenarios on MM10 will say what they lack
	case !isMSCF && !c.Peers.MSCF.Diameter.IsSet():
		c.fail("peers.mscf.diameter", "missing; give where the relay expects the MSCF, such as sctp://127.0.0.1:3868")
	}
	if _, err := c.MM10.dictionary(); err != nil {
		c.fail("mm10.codes", "%v", err)
	}
	if isMSCF && c.Users.Pattern == "" && len(c.Users.List) == 0 {
		c.Users.Pattern, c.Users.MSISDN = "user{n}", cmp.Or(c.Users.MSISDN, "+1555{n:7}")
	}
	c.imply(catalog.MM10)
	c.diameterNames()
	c.carrier()
	c.triggers()
}

func (c *checker) diameterNames() {
	for i, name := range []string{c.SUT.OriginHost, c.SUT.OriginRealm, c.MM10.OriginHost, c.MM10.Realm} {
		if host := new(HostPort); name != "" && (host.UnmarshalText([]byte(name)) != nil || host.Port != 0) {
			c.fail([]string{"sut.origin-host", "sut.origin-realm", "mm10.origin-host", "mm10.realm"}[i], "%q is not a domain name", name)
		}
	}
	if strings.ContainsFunc(c.MM10.IMSIHeader, func(r rune) bool { return r <= ' ' || r == ':' || r > '~' }) {
		c.fail("mm10.imsi-header", "%q is not the name of an HTTP header", c.MM10.IMSIHeader)
	}
}

func (c *checker) carrier() {
	switch m, overSCTP := c.MM10, c.MSCFAddress().Transport == "sctp"; {
	case !overSCTP && (c.Has(catalog.SCTP) || m.Carrier != ""):
		c.fail("mm10.carrier", "a carrier or the capability sctp is given, but the MSCF's address does not start with sctp://")
	case !slices.Contains([]string{"", "kernel", "raw", "udp"}, m.Carrier):
		c.fail("mm10.carrier", "%q is not a carrier of SCTP; allowed: kernel, raw, udp", m.Carrier)
	case c.doc.Has("mm10.udp-port") && (m.Carrier != "udp" || m.UDPPort < 1 || m.UDPPort > math.MaxUint16):
		c.fail("mm10.udp-port", "allowed: a port from 1 to 65535, with the carrier udp")
	case overSCTP:
		c.imply(catalog.SCTP)
	}
}

func (c *checker) triggers() {
	seen := map[int]bool{}
	for i, t := range c.MM10.Triggers {
		switch key := fmt.Sprintf("mm10.triggers[%d]", i); {
		case c.Role != catalog.Relay:
			c.fail(key, "only a relay has triggers")
		case t.Event == nil || *t.Event < 0 || *t.Event > int(diameter.MM7Address):
			c.fail(key+".event", "missing or wrong; allowed: a value of Trigger-Event, from 0 to 4")
		case seen[*t.Event]:
			c.fail(key+".event", "%d is in the list twice", *t.Event)
		default:
			seen[*t.Event] = true
		}
	}
}
