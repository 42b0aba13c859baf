// Package trace records what passed between the system under test and its peers, and writes it as text.
package trace

import (
	"net/netip"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sctp"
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

// An Envelope says whom a mail or a push is from and for, apart from its content.
type Envelope struct {
	From string
	To   []string
	mm3.Parameters
}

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
	Protocol    Protocol
	From, To    Party
	Transport   string // udp, tcp, tls or sctp; for a push also smpp or sendsms, and for a mail command
	Certificate Certificate
	Checksum    sctp.Checksum // on SCTP: CRC-32c if all the sender's packets so far had a good one; empty if that is not known
	Data        []byte
	Note        string // why a stream ended, or a hook gave no answer
	// Cleartext is set if a handshake has failed because the other side did not speak TLS at all.
	Cleartext bool

	Envelope Envelope
	Code     int    // of an SMTP reply, which has no Data
	User     string // the identity or address of the user whose UA is at one end, where the lab knows it

	// Gap is the end of an MSRP body that was too large to keep. Data has the rest of the frame.
	Gap msrp.Gap

	// Frame is the one that completes the record in a capture, or 0.
	Frame int
	Blind Blindness

	Reading Reading // of a message
	Repeat  bool    // the same datagram went the same way before

	Call *Call // of a hook

	description string // only in the copies that Described makes
}

// A Call is what a hook was asked and, once it has, what it has answered.
type Call struct {
	Request  hook.Request
	Response hook.Response
}

// Hook returns what a hook was asked. Of any other record it is empty.
func (r *Record) Hook() hook.Request {
	if r.Call == nil {
		return hook.Request{}
	}
	return r.Call.Request
}

// HookAnswer returns what a hook has answered. Of any other record it is empty.
func (r *Record) HookAnswer() hook.Response {
	if r.Call == nil {
		return hook.Response{}
	}
	return r.Call.Response
}

// Number returns Seq, for code that handles any kind of event.
func (r *Record) Number() int { return r.Seq }

// When returns the time at which it was recorded.
func (r *Record) When() time.Time { return r.At }

// IsStream reports whether the record came over a connection.
func (r *Record) IsStream() bool { return r.Transport != "udp" }

// Edited returns a copy that may be changed. A record in a log is shared by all who read it.
func (r *Record) Edited() *Record {
	edited := *r
	edited.description = ""
	return &edited
}

// Whole returns all of Data as one field, for a fault that lies in no smaller one.
func (r *Record) Whole() fault.Field { return fault.At("message", 0, len(r.Data)) }

// ReplyField returns the code and the text of an SMTP reply.
func (r *Record) ReplyField() fault.Field { return fault.Beside("reply") }
