package variant

import (
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// Settings are changes to the built-in SUT's configuration.
type Settings struct {
	Transport         string           `yaml:"transport"`          // in place of UDP
	Trusting          bool             `yaml:"trusting"`           // check no peer's proof of identity
	ForgedCertificate bool             `yaml:"forged-certificate"` // show one that nobody has vouched for
	ContactAddress    bool             `yaml:"contact-address"`    // UA: register an address, not a name
	CongestionRetry   profile.Duration `yaml:"congestion-retry"`   // UA
	Open              bool             `yaml:"open"`               // HSP and MM7: ask for no credentials
	NextNonce         bool             `yaml:"next-nonce"`         // HSP
	AllowConcurrent   bool             `yaml:"allow-concurrent"`   // HSP: no 403 during an authentication
	NonceLifetime     profile.Duration `yaml:"nonce-lifetime"`     // HSP
	MinExpires        profile.Duration `yaml:"min-expires"`        // HSP
	MaxExpires        profile.Duration `yaml:"max-expires"`        // HSP

	MSRP         MSRP                 `yaml:"msrp"`
	OpenToSender bool                 `yaml:"open-to-sender"` // HSP: ask the push sender for no credentials
	Undeclared   []catalog.Capability `yaml:"undeclared"`     // push receiver: leave these out of its User Agent Profile

	MM10 MM10 `yaml:"mm10"`

	MM7Schema mm7.Schema `yaml:"mm7-schema"` // relay and VASP: in place of the latest

	ExplicitFrom        bool                 `yaml:"explicit-from"`        // UA: name itself, not insert-address
	Flip                []catalog.Capability `yaml:"flip"`                 // relay: do the opposite of what the profile declares
	Push                string               `yaml:"push"`                 // relay: payload, sendsms or wsp in place of SMPP segments
	ContentFirst        bool                 `yaml:"content-first"`        // relay: in a notification's multipart
	NotificationRetry   profile.Duration     `yaml:"notification-retry"`   // relay
	IgnoreRegistrations bool                 `yaml:"ignore-registrations"` // relay: take every user to be within reach
}

// Flips reports whether the SUT acts as if it had a capability that it does not declare, or the reverse.
func (s Settings) Flips(c catalog.Capability) bool { return slices.Contains(s.Flip, c) }

// MM10 are the settings of a relay or an MSCF that bear on MM10 alone.
type MM10 struct {
	Transport  string        `yaml:"transport"`   // in place of SCTP
	Checksum   sctp.Checksum `yaml:"checksum"`    // in place of CRC-32c
	Draft      bool          `yaml:"draft"`       // the profile declares the draft's forms
	AsksAlways bool          `yaml:"asks-always"` // relay: has a trigger that nobody has set
}

// MSRP holds the settings of session mode.
type MSRP struct {
	Chunk   int  `yaml:"chunk"`   // sender: the size of a chunk
	Window  int  `yaml:"window"`  // sender: how many chunks may await their responses
	Unsized bool `yaml:"unsized"` // sender: * for the end and the total of Byte-Range
	Wrapped bool `yaml:"wrapped"` // sender: message/cpim
	Plain   bool `yaml:"plain"`   // sender: no attributes of file transfer

	ReportEach  bool  `yaml:"report-each"`  // receiver: a success report on each chunk
	MinInterval int64 `yaml:"min-interval"` // receiver: its Min-SE
	MaxSize     int64 `yaml:"max-size"`     // receiver
}
