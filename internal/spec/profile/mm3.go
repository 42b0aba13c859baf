package profile

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
)

// Internet is the mail server beyond MM3, and the domain that the SUT routes to it.
type Internet struct {
	SMTP   Address `yaml:"smtp"`
	Domain string  `yaml:"domain"`
}

// MM3 says how Internet mail reaches the SUT's subscribers.
type MM3 struct {
	// Mailbox is a template, in which {number} is a user's number and {digits} that number without its plus sign.
	Mailbox string `yaml:"mailbox"`
}

// MailboxOf returns the address at which Internet mail reaches a user. One with no number has its public identity.
func (p *Profile) MailboxOf(u User) string {
	if u.MSISDN == "" {
		return u.Address()
	}
	return strings.NewReplacer("{number}", u.MSISDN, "{digits}", strings.TrimPrefix(u.MSISDN, "+")).Replace(p.mailboxTemplate())
}

func (p *Profile) mailboxTemplate() string { return cmp.Or(p.MM3.Mailbox, "{number}@"+p.MailDomain()) }

// GatewayDomain returns the SUT's domain in Internet mail.
func (p *Profile) GatewayDomain() string {
	_, domain, _ := strings.Cut(p.mailboxTemplate(), "@")
	return domain
}

// InternetUser returns the owner of a mailbox at the mail server, at an index from 0.
func (p *Profile) InternetUser(index int) User {
	return p.user(Entry{Public: fmt.Sprintf("guest%d@%s", p.Users.first()+index, cmp.Or(p.Peers.Internet.Domain, "internet.example"))})
}

// IsInternet reports whether an address is in the mail server's domain, or in one below it.
func (p *Profile) IsInternet(address string) bool {
	address, domain := strings.ToLower(strings.TrimRight(address, "> ")), strings.ToLower(p.Peers.Internet.Domain)
	return domain != "" && strings.Contains(address, "@") && (strings.HasSuffix(address, "@"+domain) || strings.HasSuffix(address, "."+domain))
}

var (
	mailDomain      = regexp.MustCompile(`^[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+$`)
	mailboxTemplate = regexp.MustCompile(`^\+?\{(?:number|digits)\}(?:/(?i:TYPE=PLMN))?@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+$`)
)

func (c *checker) mm3() {
	peer := c.Peers.Internet
	c.stream("sut.mm3", c.SUT.MM3)
	c.stream("peers.internet.smtp", peer.SMTP)
	if c.MM3.Mailbox != "" && !mailboxTemplate.MatchString(c.MM3.Mailbox) {
		c.fail("mm3.mailbox", "%q is not a template; allowed: {number} or {digits}, perhaps /TYPE=PLMN, then @ and a domain", c.MM3.Mailbox)
	}
	if c.Has(catalog.RFC4356) {
		c.imply(catalog.MM3)
	}
	if peer == (Internet{}) && !c.SUT.MM3.IsSet() {
		return // scenarios on MM3 will say what they lack
	}
	switch c.imply(catalog.MM3); {
	case c.Role != catalog.Relay:
		c.fail("peers.internet", "only a relay has MM3")
	case !c.SUT.MM3.IsSet():
		c.fail("sut.mm3", "missing; give where the relay takes Internet mail, which may be the same as sut.smtp")
	case !peer.SMTP.IsSet() || !mailDomain.MatchString(peer.Domain):
		c.fail("peers.internet", "give smtp and domain: where the mail server listens, and a domain such as internet.example")
	case c.IsInternet("user@"+c.GatewayDomain()) || c.IsInternet("user@"+c.Peers.Foreign.Domain):
		c.fail("peers.internet.domain", "%s holds the domain of the relay or of the foreign relay; the mail server needs one of its own", peer.Domain)
	}
}
