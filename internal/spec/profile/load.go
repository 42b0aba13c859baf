package profile

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/support/yamlfile"
)

// Load reads and checks a profile. Each line of its error gives the file, line, column and key.
func Load(path string) (*Profile, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, text)
}

// Parse is Load for text that is already in memory.
func Parse(path string, text []byte) (*Profile, error) {
	p := &Profile{Path: path}
	doc, err := yamlfile.Decode(path, text, p)
	if p.Version > Version {
		// A later format's keys would only add noise.
		return nil, doc.Errorf("version", "this mmspec reads version %d; a later mmspec is needed for version %d", Version, p.Version)
	}
	if err != nil {
		return nil, err
	}
	c := checker{Profile: p, doc: doc}
	if c.basics(); len(c.errs) == 0 {
		c.binding()
		c.mail()
		c.originatorSystem()
		c.mm3()
		c.mm7()
		c.mm10()
		c.push()
		c.users()
		c.tls()
		c.capabilities()
		c.hooks()
	}
	if len(c.errs) > 0 {
		return nil, errors.Join(c.errs...)
	}
	return p, nil
}

// Dir returns the folder of the profile.
func (p *Profile) Dir() string { return filepath.Dir(p.Path) }

type checker struct {
	*Profile
	doc  *yamlfile.Document
	errs []error
}

func (c *checker) fail(key, format string, args ...any) {
	c.errs = append(c.errs, c.doc.Errorf(key, format, args...))
}

func (c *checker) basics() {
	if c.Version != Version {
		c.fail("version", "missing or wrong; allowed: %d", Version)
	}
	if c.Role == "" {
		c.fail("role", "missing; allowed: %s", strings.ReplaceAll(strings.Trim(fmt.Sprint(catalog.Roles()), "[]"), " ", ", "))
	}
	var domain HostPort
	if err := domain.UnmarshalText([]byte(c.Domain)); err != nil || domain.Port != 0 {
		c.fail("domain", "expected the home network's domain, such as mms.example, found %q", c.Domain)
	}
	c.Domain = domain.Host
	if c.doc.Has("timeouts.scale") && (c.Timeouts.Scale < 0.1 || c.Timeouts.Scale > 1000) {
		c.fail("timeouts.scale", "allowed: a number from 0.1 to 1000")
	}
	if c.Name = strings.TrimSpace(c.Name); c.Name == "" {
		c.Name = filepath.Base(c.Path)
	}
}

func (c *checker) capabilities() {
	if c.SUT.SIP.Transport == "tls" || c.Peers.HSP.SIP.Transport == "tls" {
		c.imply(catalog.TLS)
	} else if c.Has(catalog.TLS) {
		c.fail("capabilities", "tls is declared, but neither sut.sip nor peers.hsp.sip starts with tls://")
	}
	for _, capability := range c.Capabilities {
		if name, negated := capability.Negated(); negated && c.Has(name) {
			c.fail("capabilities", "%s and %s exclude each other", name, capability)
		}
	}
}

var systemTemplate = regexp.MustCompile(`^(?:[ -z|~]|\{domain\}|\{sender\})*$`)

func (c *checker) originatorSystem() {
	if !systemTemplate.MatchString(c.MM4.OriginatorSystem) {
		c.fail("mm4.originator-system", "%q is not a template; allowed: one line of ASCII, with {domain} and {sender}", c.MM4.OriginatorSystem)
	}
}

func (c *checker) hooks() {
	carriers := slices.DeleteFunc([]bool{len(c.Hooks.Command) > 0, c.Hooks.HTTP.IsSet(), c.Hooks.Prompt}, func(set bool) bool { return !set })
	if len(carriers) > 1 || len(carriers) == 0 && c.Hooks.Actions != nil {
		c.fail("hooks", "give exactly one of command, http and prompt")
	}
}

func (c *checker) users() {
	u := &c.Users
	c.account("users", &u.Account)
	switch {
	case !slices.Contains([]catalog.Role{catalog.UA, catalog.HSP, catalog.Relay, catalog.VASP, catalog.MSCF}, c.Role) && !c.Role.IsPush():
	case (u.Pattern == "") == (len(u.List) == 0):
		c.fail("users", "give either pattern, such as \"user{n}\", or list")
	case u.Pattern != "" && !counter.MatchString(u.Pattern):
		c.fail("users.pattern", "%q lacks {n}; for one fixed user, use list", u.Pattern)
	case u.Count < 0 || u.first() < 0:
		c.fail("users", "first and count cannot be negative")
	case u.Pattern != "":
		c.entry("users", "pattern", Entry{Public: fillPattern(u.Pattern, u.first()), Account: u.Account})
	}
	for i := range u.List {
		key := fmt.Sprintf("users.list[%d]", i)
		c.account(key, &u.List[i].Account)
		c.entry(key, "public", u.List[i])
		for j := range i {
			if c.User(j).Is(c.User(i).Public) {
				c.fail(key+".public", "%s is in the list twice", u.List[i].Public)
			}
		}
	}
	if invalid, given := c.InvalidUser(); given {
		if _, err := c.identity(u.Invalid); err != nil {
			c.fail("users.invalid", "%v", err)
		} else if _, valid := c.FindUser(invalid.Public); valid {
			c.fail("users.invalid", "%s is also one of the valid users", u.Invalid)
		}
	}
}

var phoneNumber = regexp.MustCompile(`^(\+?[0-9]+)?$`)

func (c *checker) entry(key, field string, e Entry) {
	if _, err := c.identity(e.Public); err != nil {
		c.fail(key+"."+field, "%v", err)
	}
	user := c.user(e)
	if !phoneNumber.MatchString(fillPattern(user.MSISDN, 1)) {
		c.fail(key+".msisdn", "%q is not a number; allowed: digits, with or without a leading +", e.MSISDN)
	}
	switch {
	case c.Has(catalog.MM1HTTP):
		c.httpUser(key, e)
	case c.Role == catalog.VASP, c.Role == catalog.MSCF: // it knows a user only as an address
	case c.Role == catalog.Relay, c.Role == catalog.PushSender: // the simulated HSP authenticates the users
	case c.Has(catalog.DigestAKA) && !e.AKA.K.IsSet() && !c.Users.AKA.K.IsSet():
		c.fail(key+".aka", "missing; digest-aka needs k, and op or opc")
	case !c.Has(catalog.DigestAKA) && !e.Password.IsSet() && !c.Users.Password.IsSet():
		c.fail(key+".password", "missing; give the password, or {env: VARIABLE}")
	}
}

func (c *checker) account(key string, a *Account) {
	if err := a.Password.resolve(); err != nil {
		c.fail(key+".password", "%v", err)
	}
	if a.AKA == (AKA{}) {
		return
	}
	if !a.AKA.K.IsSet() || a.AKA.OP.IsSet() == a.AKA.OPc.IsSet() {
		c.fail(key+".aka", "give k, and one of op and opc")
	}
	c.akaKey(key+".aka.k", &a.AKA.K)
	c.akaKey(key+".aka.op", &a.AKA.OP)
	c.akaKey(key+".aka.opc", &a.AKA.OPc)
}

func (c *checker) akaKey(key string, s *Secret) {
	err := s.resolve()
	if err == nil && s.IsSet() {
		_, err = s.key()
	}
	if err != nil {
		c.fail(key, "%v", err)
	}
}
