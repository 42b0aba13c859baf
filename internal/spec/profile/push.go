package profile

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// Push holds the settings of SIP Push. docs/push.md describes each key.
type Push struct {
	Applications []string `yaml:"applications"`
	Types        []string `yaml:"types"`
	Login                 // the sender's, at the HSP
	UAProf       UAProf   `yaml:"uaprof"`
}

// UAProf says how a receiver's User Agent Profile declares each capability.
type UAProf struct {
	PageMode  Attribute `yaml:"page-mode"`
	MSRP      Attribute `yaml:"msrp"`
	MSRPRelay Attribute `yaml:"msrp-relay"`
}

// Of returns the attribute that declares a capability. It has no name if the profile does not give it.
func (u UAProf) Of(c catalog.Capability) Attribute {
	return map[catalog.Capability]Attribute{catalog.PageMode: u.PageMode, catalog.MSRP: u.MSRP, catalog.MSRPRelay: u.MSRPRelay}[c]
}

// An Attribute is an element of a User Agent Profile, and a value that it has.
type Attribute struct{ Name, Value string }

// UnmarshalText reads "Name=value".
func (a *Attribute) UnmarshalText(text []byte) error {
	name, value, _ := strings.Cut(string(text), "=")
	if *a = (Attribute{strings.TrimSpace(name), strings.TrimSpace(value)}); a.Name == "" || a.Value == "" {
		return fmt.Errorf("%q is not an attribute; allowed: Name=value, such as SIPPushMethods=MESSAGE", text)
	}
	return nil
}

// Apps returns the applications that pushes are for. Most scenarios use the first.
func (p Push) Apps() []string {
	if len(p.Applications) == 0 {
		return []string{sippush.MMS}
	}
	return p.Applications
}

// ContentTypes returns the types that those applications take. Most scenarios use the first.
func (p Push) ContentTypes() []string {
	if len(p.Types) == 0 {
		return []string{"text/plain"}
	}
	return p.Types
}

// HasPush reports whether the SUT takes part in SIP Push.
func (p *Profile) HasPush() bool {
	return p.Role.IsPush() || p.Role == catalog.HSP && p.Has(catalog.SIPPush)
}

// IsPushCore reports whether the SUT is an HSP that serves SIP Push alone, with no relay.
func (p *Profile) IsPushCore() bool {
	return p.Role == catalog.HSP && p.Has(catalog.SIPPush) && !p.Peers.Relay.SIP.IsSet()
}

// SenderAccount returns the push sender as the HSP knows it.
func (p *Profile) SenderAccount() User {
	return User{Public: p.URIOf(catalog.PushSender), Private: p.Push.Username, Password: p.Push.Password.Value}
}

// ContentURL returns where the push sender serves content that it refers to. By default that is a free port beside its SIP.
func (p *Profile) ContentURL() URL {
	url, beside := p.Peers.PushSender.HTTP, cmp.Or(p.Peers.PushSender.SIP.Host, p.Peers.HSP.SIP.Host)
	if p.Role == catalog.PushSender {
		url, beside = p.SUT.HTTP, p.SUT.SIP.Host
	}
	if !url.IsSet() {
		url.Scheme, url.Host = "http", beside
		if p.Has(catalog.SecureUserPlane) && p.TLS.Own != nil {
			url.Scheme = "https"
		}
	}
	return url
}

func (c *checker) push() {
	if !c.HasPush() {
		for _, key := range []string{"push", "peers.push-sender", "peers.push-receiver"} {
			if c.doc.Has(key) {
				c.fail(key, "only a push sender, a push receiver, or an HSP that declares sip-push has this key")
			}
		}
		return
	}
	c.pushAddresses()
	c.pushItems()
	for i, name := range c.Push.Applications {
		if !sippush.IsIdentifier(name) {
			c.fail(fmt.Sprintf("push.applications[%d]", i), "%q is no identifier; allowed: visible ASCII without a comma or a double quote", name)
		}
	}
	for i, name := range c.Push.Types {
		if major, minor, _ := strings.Cut(name, "/"); major == "" || minor == "" || strings.ContainsAny(name, "* ;") {
			c.fail(fmt.Sprintf("push.types[%d]", i), "%q is no media type, such as text/plain", name)
		}
	}
	if err := c.Push.Password.resolve(); err != nil {
		c.fail("push.password", "%v", err)
	} else if (c.Push.Username == "") == c.Push.Password.IsSet() {
		c.fail("push", "give both username and password, or neither")
	}
}

func (c *checker) pushAddresses() {
	facing := catalog.HSP
	if c.Role == catalog.HSP {
		facing = catalog.PushSender
	}
	c.sipParties(c.Role == catalog.PushSender || c.IsPushCore(), facing, catalog.HSP, catalog.PushSender, catalog.PushReceiver)
	if sender := c.Peers.PushSender; c.TLS.Certificate == "" && (sender.SIP.Transport == "tls" || sender.HTTP.Scheme == "https") {
		c.fail("tls.certificate", "missing; the simulated push sender needs a PEM certificate and its key to listen with TLS")
	}
}

// pushItems holds the capabilities to the dependencies of Appendix G. The items that it leaves undefined are dropped.
func (c *checker) pushItems() {
	if c.Role == catalog.HSP {
		return
	}
	basic, page, session := "SIPPUSH-PRA-C-001", "SIPPUSH-PRA-C-004", "SIPPUSH-PRA-C-013"
	if c.Role == catalog.PushSender {
		basic, page, session = "SIPPUSH-PSA-S-001", "SIPPUSH-PSA-S-005", "SIPPUSH-PSA-S-012"
	}
	if !c.Has(catalog.PageMode) && !c.Has(catalog.MSRP) {
		c.fail("capabilities", "%s is mandatory, and needs %s or %s; declare page-mode or msrp", basic, page, session)
	}
	if c.Has(catalog.ContentIndirection) && !c.Has(catalog.PageMode) {
		c.fail("capabilities", "content-indirection needs %s; declare page-mode", page)
	}
	if c.Has(catalog.MSRPRelay) && !c.Has(catalog.MSRP) {
		c.fail("capabilities", "msrp-relay needs %s; declare msrp", session)
	}
}
