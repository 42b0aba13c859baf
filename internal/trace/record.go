// Package trace records what passed between the system under test and its peers, and writes it as text.
package trace

import (
	"net/netip"
	"time"

	"github.com/mmspec/mmspec/internal/catalog"
	"github.com/mmspec/mmspec/internal/hook"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Kind says what a record is of.
type Kind int

// The kinds of record.
const (
	Message Kind = iota
	Opened       // a stream, after any TLS handshake
	Closed
	HandshakeFailed
	HookCalled
	HookAnswered
)

// A Party is one end of a link.
type Party struct {
	Role catalog.Role
	Addr netip.AddrPort
}

// A Certificate is what the SUT showed of itself on a TLS connection.
type Certificate struct {
	Presented bool
	Problem   string // empty if it verified
}

// Verified reports whether the SUT proved who it is.
func (c Certificate) Verified() bool { return c.Presented && c.Problem == "" }

// A Record is one thing that happened. Inside TLS, Data is the plain text.
type Record struct {
	Seq         int // from 1, within its log
	At          time.Time
	Kind        Kind
	From, To    Party
	Transport   string // udp, tcp or tls
	Certificate Certificate
	Data        []byte
	Note        string // why a stream ended, or a hook gave no answer

	SIP    *sip.Message // Data as it was read, or nil if it is not SIP
	Repeat bool         // the same datagram went the same way before

	Hook   hook.Request
	Answer hook.Response
}

// IsStream reports whether the record came over a connection.
func (r Record) IsStream() bool { return r.Transport != "udp" }
