package profile

import (
	"net/netip"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
)

func (c *checker) imply(capability catalog.Capability) {
	if !c.Has(capability) {
		c.Capabilities = append(c.Capabilities, capability)
	}
}

// binding tells from the addresses whether MM1 runs over SIP or over HTTP, and checks those that it needs.
func (c *checker) binding() {
	if !slices.Contains([]catalog.Role{catalog.UA, catalog.HSP, catalog.Relay}, c.Role) || c.IsPushCore() {
		return
	}
	overHTTP := c.Role == catalog.Relay && c.SUT.HTTP.IsSet() || c.Role == catalog.UA && c.Peers.Relay.HTTP.IsSet()
	binding, other := catalog.MM1SIP, catalog.MM1HTTP
	if overHTTP && !c.SUT.SIP.IsSet() && !c.Peers.HSP.SIP.IsSet() {
		binding, other = other, binding
		c.httpAddresses()
	} else {
		c.sipAddresses()
	}
	if c.imply(binding); c.Has(other) {
		c.fail("capabilities", "%s is declared, but the addresses are those of %s", other, binding)
	}
}

func (c *checker) sipAddresses() {
	facing := catalog.HSP // the peer whose address the SUT is configured with
	if c.Role == catalog.HSP {
		facing = catalog.Relay
	}
	c.sipParties(c.Role != catalog.UA, facing, catalog.UA, catalog.HSP, catalog.Relay)
}

// sipParties checks the SUT's address if it listens, that of the peer which faces it, and that the peers keep clear of it.
func (c *checker) sipParties(listens bool, facing catalog.Role, peers ...catalog.Role) {
	if listens && c.SUT.SIP.Port == 0 {
		c.fail("sut.sip", "missing; give the %s's address, such as udp://127.0.0.1:5060", c.Role.Title())
	}
	if c.Peer(facing).SIP.Port == 0 {
		c.fail("peers."+string(facing)+".sip", "missing; give the address at which the %s expects the %s, such as udp://127.0.0.1:5070",
			c.Role.Title(), facing.Title())
	}
	for _, role := range peers {
		key, peer := "peers."+string(role), c.Peer(role)
		switch {
		case role == c.Role && c.doc.Has(key):
			c.fail(key, "the %s is under test, so it belongs under sut", role.Title())
		case peer.SIP.IsSet() && peer.SIP.HostPort == c.SUT.SIP.HostPort:
			c.fail(key+".sip", "this is the SUT's own address; a peer needs another port")
		}
		c.advertised(key, peer)
	}
}

func (c *checker) advertised(key string, peer Peer) {
	for _, host := range []string{peer.SIP.Host, peer.HTTP.Host} {
		if ip, _ := netip.ParseAddr(host); ip.IsUnspecified() && !peer.Advertise.IsSet() {
			c.fail(key+".advertise", "missing; a peer that listens on every interface needs the host that the SUT reaches it by")
			return
		}
	}
}

func (c *checker) httpAddresses() {
	c.advertised("peers.relay", c.Peers.Relay)
	c.stream("peers.smsc.smpp", c.Peers.SMSC.SMPP)
	if err := c.Peers.SMSC.Password.resolve(); err != nil {
		c.fail("peers.smsc.password", "%v", err)
	}
	if c.Peers.SMSC.SendSMS.Scheme == "https" {
		c.fail("peers.smsc.sendsms", "allowed: an http:// URL")
	}
}

// httpUser checks that a gateway could name the user, and that a push can reach it.
func (c *checker) httpUser(key string, e Entry) {
	var wsp Address
	caught := c.Role == catalog.Relay && (c.Peers.SMSC.SMPP.IsSet() || c.Peers.SMSC.SendSMS.IsSet())
	switch err := wsp.UnmarshalText([]byte(fillPattern(e.WSP, c.Users.first()))); {
	case e.MSISDN == "":
		c.fail(key+".msisdn", "missing; MM1 over HTTP knows users by their number")
	case e.WSP == "" && !caught:
		c.fail(key+".wsp", "missing; give the udp:// address at which pushes reach the user or, for a relay, peers.smsc")
	case e.WSP != "" && (err != nil || wsp.Transport != "udp"):
		c.fail(key+".wsp", "%q is not an address; allowed: udp://host:port", e.WSP)
	}
}

func (c *checker) stream(key string, address Address) {
	if address.IsSet() && address.Transport != "tcp" {
		c.fail(key, "allowed: tcp://host:port")
	}
}

func (c *checker) mail() {
	foreign := c.Peers.Foreign
	c.stream("sut.smtp", c.SUT.SMTP)
	c.stream("peers.foreign.smtp", foreign.SMTP)
	if err := c.MM4.Password.resolve(); err != nil {
		c.fail("mm4.password", "%v", err)
	}
	if c.SUT.SMTP.IsSet() && len(c.SUT.Sendmail) > 0 {
		c.fail("sut.sendmail", "give either sut.smtp or sut.sendmail")
	}
	if foreign == (Foreign{}) && !c.SUT.SMTP.IsSet() && len(c.SUT.Sendmail) == 0 {
		return // scenarios on MM4 will say what they lack
	}
	var domain HostPort
	switch {
	case c.Role != catalog.Relay:
		c.fail("peers.foreign", "only a relay has MM4")
	case !c.SUT.SMTP.IsSet() && len(c.SUT.Sendmail) == 0:
		c.fail("sut.smtp", "missing; give where the relay takes MM4 mail, or sut.sendmail")
	case !foreign.SMTP.IsSet() || domain.UnmarshalText([]byte(foreign.Domain)) != nil:
		c.fail("peers.foreign", "give smtp, domain and msisdn: where the foreign relay listens, its mail domain, and its numbers")
	case !counter.MatchString(foreign.MSISDN) || !phoneNumber.MatchString(fillPattern(foreign.MSISDN, 1)):
		c.fail("peers.foreign.msisdn", "%q is not a pattern of numbers, such as \"+1666{n:7}\"", foreign.MSISDN)
	}
}

// Hosts lists the hosts of all addresses. Some are empty.
func (p *Profile) Hosts() []string {
	hosts := []string{p.SUT.SIP.Host, p.SUT.HTTP.Host, p.SUT.SMTP.Host, p.Peers.SMSC.SMPP.Host, p.Peers.SMSC.SendSMS.Host, p.Peers.Foreign.SMTP.Host}
	hosts = append(hosts, p.SUT.MM3.Host, p.Peers.Internet.SMTP.Host, p.MSCFAddress().Host, p.SUT.MM7.Host, p.MM7URL(p.MM7Peer()).Host)
	for _, peer := range []Peer{p.Peers.UA, p.Peers.HSP, p.Peers.Relay, p.Peers.PushSender, p.Peers.PushReceiver} {
		hosts = append(hosts, peer.SIP.Host, peer.HTTP.Host)
	}
	for i := range max(1, len(p.Users.List)) {
		hosts = append(hosts, p.User(i).WSP.Host)
	}
	return hosts
}

// SUTListensWithTLS reports whether any of the SUT's addresses is a secure one.
func (p *Profile) SUTListensWithTLS() bool {
	return p.SUT.SIP.Transport == "tls" || p.SUT.HTTP.Scheme == "https" || p.SUT.MM7.Scheme == "https"
}
