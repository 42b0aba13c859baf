// Package profile reads the file that describes a system under test (SUT) and the lab around it.
package profile

import (
	"cmp"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/support/process"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Version is the version of the file format.
const Version = 1

// A Profile is all that the harness knows of a SUT besides its bytes. docs/profile.md describes each key.
type Profile struct {
	Version      int                  `yaml:"version"`
	Name         string               `yaml:"name"`
	Role         catalog.Role         `yaml:"role"`
	Domain       string               `yaml:"domain"`
	Capabilities []catalog.Capability `yaml:"capabilities"`
	SUT          SUT                  `yaml:"sut"`
	Peers        Peers                `yaml:"peers"`
	MM1          MM1                  `yaml:"mm1"`
	MM3          MM3                  `yaml:"mm3"`
	MM4          MM4                  `yaml:"mm4"`
	MM7          MM7                  `yaml:"mm7"`
	MM10         MM10                 `yaml:"mm10"`
	Push         Push                 `yaml:"push"`
	Users        Users                `yaml:"users"`
	Names        map[string]IP        `yaml:"names"`
	TLS          TLS                  `yaml:"tls"`
	Parameters   Parameters           `yaml:"parameters"`
	Timeouts     Timeouts             `yaml:"timeouts"`
	Snapshots    Snapshots            `yaml:"snapshots"`
	Hooks        Hooks                `yaml:"hooks"`

	// Path is the file that was read. Its folder is where relative paths start and commands run.
	Path string
	// Implied marks one that was made up from a saved message. It has a role and the capabilities seen, and nothing else.
	Implied bool
}

// A Node is what the SUT and a simulated peer have in common.
type Node struct {
	SIP  Address `yaml:"sip"`
	URI  URI     `yaml:"uri"`
	HTTP URL     `yaml:"http"`
	MM7  URL     `yaml:"mm7"`
}

// SUT says where the system under test is, and how to start and stop it.
type SUT struct {
	Node
	Aliases     []URI           `yaml:"aliases"`
	SMTP        Address         `yaml:"smtp"`
	MM3         Address         `yaml:"mm3"`
	Sendmail    process.Command `yaml:"sendmail"`
	Diameter    DiameterAddress `yaml:"diameter"`
	OriginHost  string          `yaml:"origin-host"`
	OriginRealm string          `yaml:"origin-realm"`
	Start       process.Command `yaml:"start"`
	Stop        process.Command `yaml:"stop"`
}

// A Peer says where a simulator listens, and what the SUT is told if that differs.
type Peer struct {
	Node
	Advertise HostPort `yaml:"advertise"`
}

// Peers are the simulators that face the SUT.
type Peers struct {
	UA       Peer     `yaml:"ua"`
	HSP      Peer     `yaml:"hsp"`
	Relay    Peer     `yaml:"relay"`
	SMSC     SMSC     `yaml:"smsc"`
	Foreign  Foreign  `yaml:"foreign"`
	Internet Internet `yaml:"internet"`
	VASP     struct {
		MM7 URL `yaml:"mm7"`
	} `yaml:"vasp"`
	MSCF struct {
		Diameter DiameterAddress `yaml:"diameter"`
	} `yaml:"mscf"`
	PushSender   Peer `yaml:"push-sender"`
	PushReceiver Peer `yaml:"push-receiver"`
}

// An SMSC catches the pushes of a relay with MM1 over HTTP.
type SMSC struct {
	SMPP     Address `yaml:"smpp"`
	SystemID string  `yaml:"system-id"`
	Password Secret  `yaml:"password"`
	SendSMS  URL     `yaml:"sendsms"`
}

// Foreign is the relay of another operator, and the numbers that the SUT routes to it.
type Foreign struct {
	SMTP   Address `yaml:"smtp"`
	Domain string  `yaml:"domain"`
	MSISDN string  `yaml:"msisdn"`
}

// MM1 holds what operators do differently with MM1 over HTTP.
type MM1 struct {
	SenderHeader string `yaml:"sender-header"`
	ExplicitFrom bool   `yaml:"explicit-from"`
	// AppendTransactionID gets round a relay whose references work only with the transaction id added.
	AppendTransactionID bool `yaml:"append-transaction-id"`
}

// Header returns the name of the HTTP header in which a gateway tells the relay who the sender is.
func (m MM1) Header() string { return cmp.Or(m.SenderHeader, "X-WAP-Network-Client-MSISDN") }

// MM4 says how both relays use SMTP.
type MM4 struct {
	Domain   string `yaml:"domain"` // the SUT's, if it is not the profile's domain
	StartTLS bool   `yaml:"starttls"`
	Username string `yaml:"username"`
	Password Secret `yaml:"password"`
	// OriginatorSystem gets round a relay that wants something other than a mailbox in X-Mms-Originator-System.
	// In it {domain} is the foreign relay's, and {sender} the number in the mail's From.
	OriginatorSystem string `yaml:"originator-system"`
}

// MailDomain returns the SUT's domain on MM4.
func (p *Profile) MailDomain() string { return cmp.Or(p.MM4.Domain, p.Domain) }

// Parameters are the SUT's own settings, which scenarios test against.
type Parameters struct {
	MinExpires        Duration `yaml:"min-expires"`
	NonceLifetime     Duration `yaml:"nonce-lifetime"`
	CongestionRetry   Duration `yaml:"congestion-retry"`
	NotificationRetry Duration `yaml:"notification-retry"`
	// TimerLag is how late a relay may be in acting on a time of expiry or an earliest time of delivery.
	TimerLag    Duration    `yaml:"timer-lag"`
	PathMTU     int         `yaml:"path-mtu"`
	Qualifiers  []Qualifier `yaml:"qualifiers"`
	ServiceKeys struct {
		Accept string `yaml:"accept"`
		Modify string `yaml:"modify"`
		Reject string `yaml:"reject"`
	} `yaml:"service-keys"`
}

// A Qualifier is an MMS header that the SUT passes on from end to end, with a value to try.
type Qualifier struct{ mms.Header }

// UnmarshalText reads "Name: value".
func (q *Qualifier) UnmarshalText(text []byte) (err error) {
	q.Header, err = mms.ParseLine(mms.SendReq, string(text))
	return err
}

// Hooks says how to ask the SUT for what the wire cannot.
type Hooks struct {
	Command process.Command `yaml:"command"`
	HTTP    URL             `yaml:"http"`
	Prompt  bool            `yaml:"prompt"`
	Actions []hook.Action   `yaml:"actions"`
}

// Offers reports whether the SUT may be asked for the action.
func (h Hooks) Offers(action hook.Action) bool {
	return h.Actions == nil || slices.Contains(h.Actions, action)
}

// Timeouts are the harness's own waits. The timers that a spec sets are not scaled.
type Timeouts struct {
	Scale     float64  `yaml:"scale"`
	QuietTime Duration `yaml:"quiet"`
}

// Scaled stretches one of the harness's waits for a slow SUT.
func (t Timeouts) Scaled(d time.Duration) time.Duration {
	return time.Duration(float64(d) * cmp.Or(t.Scale, 1))
}

// Answer is how long a message that must come is waited for. It spans three UDP retransmissions.
func (t Timeouts) Answer() time.Duration { return t.Scaled(4 * time.Second) }

// Quiet is how long a message that must not come is waited for.
func (t Timeouts) Quiet() time.Duration {
	return cmp.Or(time.Duration(t.QuietTime), t.Scaled(time.Second))
}

// Hook is how long a hook, or the command that starts or stops the SUT, may take.
func (t Timeouts) Hook() time.Duration { return t.Scaled(15 * time.Second) }

// Has reports whether the profile declares a capability.
func (p *Profile) Has(c catalog.Capability) bool { return slices.Contains(p.Capabilities, c) }

// Peer returns the entry of a simulated role.
func (p *Profile) Peer(role catalog.Role) Peer {
	switch role {
	case catalog.UA:
		return p.Peers.UA
	case catalog.HSP:
		return p.Peers.HSP
	case catalog.Relay:
		return p.Peers.Relay
	case catalog.PushSender:
		return p.Peers.PushSender
	case catalog.PushReceiver:
		return p.Peers.PushReceiver
	}
	return Peer{}
}

// AddressOf returns the SIP address at which the others reach a role.
func (p *Profile) AddressOf(role catalog.Role) Address {
	if role == p.Role {
		return p.SUT.SIP
	}
	peer := p.Peer(role)
	address := peer.SIP
	address.Host = cmp.Or(peer.Advertise.Host, address.Host)
	address.Port = cmp.Or(peer.Advertise.Port, address.Port)
	return address
}

// URIOf returns the SIP URI of a role: the declared one, or sip:host:port.
// A peer that the SUT never talks to directly has no address, and is named in the domain.
func (p *Profile) URIOf(role catalog.Role) sip.URI {
	declared := p.Peer(role).URI
	if role == p.Role {
		declared = p.SUT.URI
	}
	if declared.IsSet() {
		return declared.URI
	}
	if address := p.AddressOf(role); address.IsSet() {
		return sip.URI{Scheme: "sip", Host: address.Host, Port: address.Port}
	}
	return sip.URI{Scheme: "sip", Host: string(role) + "." + p.Domain}
}

// Lookup returns the address of an IP literal, or of a name in the profile's table.
func (p *Profile) Lookup(host string) (netip.Addr, bool) {
	if ip, err := netip.ParseAddr(host); err == nil {
		return ip.Unmap(), true
	}
	for name, ip := range p.Names {
		if sip.SameHost(name, host) {
			return ip.Addr, true
		}
	}
	return netip.Addr{}, false
}

// SUTHosts lists the hosts that the profile gives for the SUT.
func (p *Profile) SUTHosts() []string {
	hosts := []string{p.SUT.SIP.Host, p.SUT.URI.Host, p.SUT.HTTP.Host, p.SUT.SMTP.Host, p.SUT.MM7.Host}
	for _, alias := range p.SUT.Aliases {
		hosts = append(hosts, alias.Host)
	}
	return slices.DeleteFunc(hosts, func(host string) bool { return strings.TrimSpace(host) == "" })
}

// SameHost reports whether two hosts are the same, also by way of the name table.
func (p *Profile) SameHost(a, b string) bool {
	ipA, okA := p.Lookup(a)
	ipB, okB := p.Lookup(b)
	return sip.SameHost(a, b) || okA && okB && ipA == ipB
}

// IsSUTHost reports whether the profile gives the host for the SUT.
func (p *Profile) IsSUTHost(host string) bool {
	return slices.ContainsFunc(p.SUTHosts(), func(own string) bool { return p.SameHost(own, host) })
}

// NodeOf returns the addresses of a role, whether it is under test or simulated.
func (p *Profile) NodeOf(role catalog.Role) Node {
	if role == p.Role {
		return p.SUT.Node
	}
	return p.Peer(role).Node
}
