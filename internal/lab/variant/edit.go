package variant

import (
	"bytes"
	"encoding/hex"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/profile"
)

// An Edit picks messages at the SUT's edge and changes them.
type Edit struct {
	// In or Out picks by direction and kind. For SIP: "MESSAGE", "4xx REGISTER", "xxx *" or "*". For HTTP: "PUT", "200 GET"
	// or "http". Else "push", "mail", "MM4_forward.REQ" or, on any carrier, "m-send-req" or "pdu".
	// For MM7: "SubmitReq", "Fault" or "mm7". For MM10: "MPR", "CEA" and so on, "answer" to any other command, or "diameter". For MM3: "DSN", "MDN", "letter" for any other mail, or "mm3".
	// For MSRP: "SEND", "REPORT", "4xx msrp" or "msrp".
	In  string `yaml:"in"`
	Out string `yaml:"out"`
	// If must match the message and Unless must not. Request must match the request that it answers,
	// and After some earlier message in either direction.
	If      Pattern `yaml:"if"`
	Unless  Pattern `yaml:"unless"`
	Request Pattern `yaml:"request"`
	After   Pattern `yaml:"after"`
	// Repeated picks only a retransmission.
	Repeated bool `yaml:"repeated"`

	PDU    *PDUEdit          `yaml:"pdu"`
	AVPs   []string          `yaml:"avps"` // as the answer of a policy in docs/mm10.md, with references
	Status int               `yaml:"status"`
	URI    string            `yaml:"uri"`
	Set    map[string]string `yaml:"set"` // values may hold references: see edge.expand
	Remove []string          `yaml:"remove"`
	Sign   bool              `yaml:"sign"` // give it the credentials that the SUT expects
	// Body replaces the body of an HTTP message, and Chunk sends it in chunks of so many bytes.
	Body  Octets `yaml:"body"`
	Chunk int    `yaml:"chunk"`
	// Replace is applied last, to the bytes and a mail's envelope. Content-Length follows a change of the body.
	Replace Pattern `yaml:"replace"`
	With    string  `yaml:"with"`
	Style   []Style `yaml:"style"`
	// Hex stands in for Replace in a binary message, and is written as in a PDUEdit.
	Hex Pattern `yaml:"hex"`

	Drop      bool             `yaml:"drop"`
	Answer    int              `yaml:"answer"`  // turn a request into its response
	Reflect   bool             `yaml:"reflect"` // send it back the way it came
	Copy      bool             `yaml:"copy"`    // let the message pass, and apply the edit to a copy
	Delay     profile.Duration `yaml:"delay"`
	Cleartext bool             `yaml:"cleartext"` // send it over UDP
	Segment   int              `yaml:"segment"`   // on a stream, write this many bytes at a time
}

// picks applies all conditions but After. The functions give the text of the message, and of its request.
func (e *Edit) picks(m Message, text, request func() []byte) bool {
	kind := e.Out
	if m.Packet.Inbound {
		kind = e.In
	}
	return m.is(kind) && (m.Repeat || !e.Repeated) &&
		(e.If.Regexp == nil || e.If.Match(text())) &&
		(e.Unless.Regexp == nil || !e.Unless.Match(text())) &&
		(e.Request.Regexp == nil || e.Request.Match(request()))
}

func (e *Edit) changesHeaders() bool {
	return e.Status != 0 || e.URI != "" || len(e.Set)+len(e.Remove) > 0
}

func (e *Edit) changeHeaders(m Message, expand func(string) string) []byte {
	carrier := m.editor.Headers(m, e.Status, expand(e.URI))
	if carrier == nil {
		return m.Data
	}
	for _, name := range slices.Sorted(maps.Keys(e.Set)) {
		carrier.Set(name, expand(e.Set[name]))
	}
	for _, name := range e.Remove {
		carrier.Set(name)
	}
	return carrier.Bytes()
}

var contentLength = regexp.MustCompile(`(?m)^Content-Length: \d+`)

// reframe makes Content-Length follow a change of the body.
func reframe(original, changed []byte) []byte {
	_, before, _ := bytes.Cut(original, []byte("\r\n\r\n"))
	head, after, found := bytes.Cut(changed, []byte("\r\n\r\n"))
	if !found || len(after) == len(before) {
		return changed
	}
	head = contentLength.ReplaceAll(head, []byte("Content-Length: "+strconv.Itoa(len(after))))
	return slices.Concat(head, []byte("\r\n\r\n"), after)
}

// Octets are bytes that are written in hexadecimal, with any spaces.
type Octets []byte

// UnmarshalText reads the digits.
func (o *Octets) UnmarshalText(text []byte) (err error) {
	*o, err = hex.DecodeString(strings.Join(strings.Fields(string(text)), ""))
	return err
}
