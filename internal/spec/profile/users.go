package profile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/aka"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Users are the subscribers that scenarios may use: a list, or a pattern in which {n} counts up.
type Users struct {
	Pattern string `yaml:"pattern"`
	Account
	First   *int    `yaml:"first"`
	Count   int     `yaml:"count"`
	List    []Entry `yaml:"list"`
	Invalid string  `yaml:"invalid"`
}

// An Account is what a user has besides its public identity. In a list, the outer password and keys are the default.
type Account struct {
	Private  string `yaml:"private"`
	MSISDN   string `yaml:"msisdn"`
	IMSI     string `yaml:"imsi"`
	WSP      string `yaml:"wsp"`
	Password Secret `yaml:"password"`
	AKA      AKA    `yaml:"aka"`
}

// An Entry is one user of a list.
type Entry struct {
	Public string `yaml:"public"`
	Account
	Aliases []URI `yaml:"aliases"`
}

// AKA holds a subscriber key, and the operator's OP or the OPc made from it.
type AKA struct {
	K   Secret `yaml:"k"`
	OP  Secret `yaml:"op"`
	OPc Secret `yaml:"opc"`
}

func (a AKA) keys() *aka.Keys {
	k, err := a.K.key()
	if err != nil {
		return nil
	}
	keys := aka.Keys{K: k}
	if keys.OPc, err = a.OPc.key(); err != nil {
		op, _ := a.OP.key() // Load has checked that one of the two is there
		keys = aka.KeysFromOP(k, op)
	}
	return &keys
}

// A User is one subscriber, with every default filled in.
type User struct {
	Public   sip.URI
	Aliases  []sip.URI // registered implicitly with Public
	Private  string    // the Digest user name
	MSISDN   string
	IMSI     string
	WSP      Address // where pushes reach the user on UDP
	Password string
	AKA      *aka.Keys
	// ShortCode is the address of a VASP that stands where a user does, as the sender of an MM.
	ShortCode string
}

// Is reports whether the URI is one of the user's identities.
func (u User) Is(uri sip.URI) bool {
	return u.Public.Same(uri) || slices.ContainsFunc(u.Aliases, uri.Same)
}

// UserCount returns how many users there are, or 0 if the pattern has no end.
func (p *Profile) UserCount() int { return cmp.Or(len(p.Users.List), p.Users.Count) }

// User returns the user at an index from 0.
func (p *Profile) User(index int) User {
	if len(p.Users.List) > 0 {
		return p.user(p.Users.List[index])
	}
	fill := func(pattern string) string { return fillPattern(pattern, p.Users.first()+index) }
	account := p.Users.Account
	account.Private, account.MSISDN, account.IMSI = fill(account.Private), fill(account.MSISDN), fill(account.IMSI)
	account.WSP = fill(account.WSP)
	return p.user(Entry{Public: fill(p.Users.Pattern), Account: account})
}

// InvalidUser returns the identity that the SUT knows not to be a subscriber.
func (p *Profile) InvalidUser() (User, bool) {
	entry := Entry{Public: p.Users.Invalid}
	if phoneNumber.MatchString(entry.Public) {
		entry.MSISDN = entry.Public
	}
	return p.user(entry), p.Users.Invalid != ""
}

// ForeignUser returns the subscriber of the foreign relay at an index from 0.
// Without such a relay, it has one of the hundred numbers that are reserved for fiction.
func (p *Profile) ForeignUser(index int) User {
	number := fillPattern(p.Peers.Foreign.MSISDN, index+1)
	if number == "" {
		number = fillPattern("+120255501{n:2}", index%100)
	}
	return p.user(Entry{Public: number + "@" + cmp.Or(p.Peers.Foreign.Domain, "foreign.example"), Account: Account{MSISDN: number}})
}

// IsForeign reports whether the SUT is to route an address to the foreign relay.
func (p *Profile) IsForeign(address string) bool {
	prefix := strings.TrimPrefix(counter.Split(p.Peers.Foreign.MSISDN, 2)[0], "+")
	return p.Peers.Foreign.Domain != "" && slices.ContainsFunc(Identities(address), func(uri sip.URI) bool {
		return uri.Scheme == "tel" && strings.HasPrefix(uri.Opaque, prefix) || uri.IsSIP() && sip.SameHost(uri.Host, p.Peers.Foreign.Domain)
	})
}

// Address returns the user's MMS address: its number or else, as e-mail, its public identity.
func (u User) Address() string {
	if u.ShortCode != "" {
		return u.ShortCode
	}
	if u.MSISDN != "" {
		return mms.Phone(u.MSISDN)
	}
	return u.Public.User + "@" + u.Public.Host
}

// FindUser returns the subscriber that has the identity.
func (p *Profile) FindUser(uri sip.URI) (User, bool) {
	for _, index := range p.Users.candidates(uri) {
		if user := p.User(index); user.Is(uri) {
			return user, true
		}
	}
	return User{}, false
}

// candidates returns the indexes at which a user with the identity could be.
func (u Users) candidates(uri sip.URI) []int {
	var indexes []int
	for i := range u.List {
		indexes = append(indexes, i)
	}
	for _, pattern := range []string{u.Pattern, u.MSISDN} {
		around := counter.Split(pattern, 2)
		if len(around) < 2 || len(u.List) > 0 {
			continue
		}
		before := around[0][strings.IndexByte(around[0], ':')+1:]
		after, _, _ := strings.Cut(around[1], "@")
		_, local, _ := strings.Cut(uri.Identity(), ":")
		local, _, _ = strings.Cut(local, "@")
		n, err := strconv.Atoi(strings.TrimSuffix(strings.TrimPrefix(local, before), after))
		if index := n - u.first(); err == nil && index >= 0 && (u.Count == 0 || index < u.Count) {
			indexes = append(indexes, index)
		}
	}
	return indexes
}

func (u Users) first() int {
	if u.First == nil {
		return 1
	}
	return *u.First
}

func (p *Profile) user(e Entry) User {
	public, _ := p.identity(e.Public) // Load has checked it
	user := User{
		Public:   public,
		Private:  cmp.Or(strings.TrimSpace(e.Private), public.User),
		MSISDN:   strings.TrimSpace(e.MSISDN),
		IMSI:     strings.TrimSpace(e.IMSI),
		Password: cmp.Or(e.Password, p.Users.Password).Value,
		AKA:      cmp.Or(e.AKA, p.Users.AKA).keys(),
	}
	_ = user.WSP.UnmarshalText([]byte(e.WSP)) // it may be absent, and Load has checked it
	for _, alias := range e.Aliases {
		user.Aliases = append(user.Aliases, alias.URI)
	}
	if user.MSISDN != "" {
		user.Aliases = append(user.Aliases, sip.URI{Scheme: "tel", Opaque: user.MSISDN})
	}
	return user
}

// identity reads a SIP URI, user@host, or a user of the profile's domain.
func (p *Profile) identity(text string) (sip.URI, error) {
	full := strings.TrimSpace(text)
	if !strings.Contains(full, "@") {
		full += "@" + sip.HostPort(p.Domain, 0)
	}
	if !strings.Contains(full[:strings.IndexByte(full, '@')], ":") {
		full = "sip:" + full
	}
	uri, err := sip.ParseURI(full)
	if err != nil || uri.User == "" {
		return uri, fmt.Errorf("%q is not an identity; allowed: user, user@host or sip:user@host", text)
	}
	return uri, nil
}

// counter is {n}, or {n:4} for a number filled up with zeros to four digits.
var counter = regexp.MustCompile(`\{n(?::([1-9]))?\}`)

func fillPattern(pattern string, n int) string {
	var b strings.Builder
	for {
		before, rest, found := strings.Cut(pattern, "{n")
		b.WriteString(before)
		switch {
		case !found:
			return b.String()
		case strings.HasPrefix(rest, "}"):
			pattern = rest[1:]
			b.WriteString(strconv.Itoa(n))
		case len(rest) >= 3 && rest[0] == ':' && rest[1] >= '1' && rest[1] <= '9' && rest[2] == '}':
			pattern = rest[3:]
			fmt.Fprintf(&b, "%0*d", int(rest[1]-'0'), n)
		default:
			pattern = rest
			b.WriteString("{n")
		}
	}
}
