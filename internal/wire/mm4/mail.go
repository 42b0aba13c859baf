// Package mm4 reads and writes the mails that relays exchange on MM4 (3GPP TS 23.140 8.4).
//
// A Mail is an ordered list of headers and a body, and is written just as it stands.
// Each known header is a typed constant that builds it correctly and reads it leniently:
//
//	m := mm4.New(mm4.ForwardReq, "T1", "M1", mm4.AckRequest.Of(true))
//	ack, ok := mm4.AckRequest.Get(m)
//
// Header.Check holds a value to its grammar. Verdicts are left to the caller.
package mm4

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// A Header is one header, unfolded, with its name as it was written.
type Header struct {
	Name        string
	Value       string
	Offset, End int // of its lines, in a mail that was read

	raw, read string // the lines as they came, and the name and value that they gave
}

// Is reports whether h has the given name, in any letter case.
func (h Header) Is(name string) bool { return strings.EqualFold(h.Name, name) }

// A Mail is one SMTP message, without its envelope and dot-stuffing.
type Mail struct {
	Headers []Header
	Body    []byte // still in its transfer encoding

	// The rest is set by Parse and ignored by Bytes.
	BodyOffset int
	Problems   []fault.Problem // of the header lines as STD 11 frames them, whatever their names

	gap    string // what stood between headers and body
	parsed bool
}

// New returns a mail that opens with the version, its type and its two ids.
func New(t Type, transactionID, messageID string, headers ...Header) *Mail {
	return &Mail{Headers: append([]Header{
		MMSVersion.Of(Version{6, 9, 0}), MessageType.Of(t), TransactionID.Of(transactionID), MessageID.Of(messageID),
	}, headers...)}
}

// Type returns the type of the mail, or "" when it states none that is known.
func (m *Mail) Type() Type {
	t, _ := MessageType.Get(m)
	return t
}

// All returns each header with the given name.
func (m *Mail) All(name string) []Header {
	var headers []Header
	for _, h := range m.Headers {
		if h.Is(name) {
			headers = append(headers, h)
		}
	}
	return headers
}

// Find returns the first header with the given name.
func (m *Mail) Find(name string) (Header, bool) {
	if i := m.index(name); i >= 0 {
		return m.Headers[i], true
	}
	return Header{}, false
}

// Has reports whether a header with the given name is present, readable or not.
func (m *Mail) Has(name string) bool { return m.index(name) >= 0 }

// Add appends headers.
func (m *Mail) Add(headers ...Header) { m.Headers = append(m.Headers, headers...) }

// Set puts each header in the place of the first of its name and drops the others of that name.
// A header that is not there yet is added.
func (m *Mail) Set(headers ...Header) {
	for _, h := range headers {
		at := m.index(h.Name)
		if at < 0 {
			at = len(m.Headers)
		}
		m.Remove(h.Name)
		m.Headers = slices.Insert(m.Headers, at, h)
	}
}

// Remove drops every header with the given name.
func (m *Mail) Remove(name string) {
	m.Headers = slices.DeleteFunc(m.Headers, func(h Header) bool { return h.Is(name) })
}

// Clone returns a copy whose headers can be changed. The body is shared.
func (m *Mail) Clone() *Mail {
	c := *m
	c.Headers = slices.Clone(m.Headers)
	return &c
}

// Bytes writes the mail. A parsed one gives the bytes it was read from, apart from what was changed since.
func (m *Mail) Bytes() []byte {
	var out []byte
	for _, h := range m.Headers {
		out = append(endLine(out), h.lines()...)
	}
	if !m.parsed || m.gap == "" && len(m.Body) > 0 && len(out) != m.BodyOffset {
		out = append(endLine(out), "\r\n"...)
	}
	return append(append(out, m.gap...), m.Body...)
}

func endLine(out []byte) []byte {
	if len(out) > 0 && out[len(out)-1] != '\n' {
		return append(out, "\r\n"...)
	}
	return out
}

// lines folds a header at spaces outside quotes. A line end in the value becomes a space, so it cannot start a header.
func (h Header) lines() string {
	const width = 76 // the most for a line with encoded words (RFC 2047 2)
	if h.read == h.Name+":"+h.Value {
		return h.raw
	}
	out, length := []byte(h.Name+":"), len(h.Name)+1
	for i, piece := range foldable.FindAllString(" "+strings.NewReplacer("\r", " ", "\n", " ").Replace(h.Value), -1) {
		if i > 0 && length+len(piece) > width && trim(piece) != "" {
			out, length = append(out, "\r\n"...), 0
		}
		out, length = append(out, piece...), length+len(piece)
	}
	return string(out) + "\r\n"
}

func (m *Mail) index(name string) int {
	return slices.IndexFunc(m.Headers, func(h Header) bool { return h.Is(name) })
}
