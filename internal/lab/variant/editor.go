package variant

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
)

// A Part is what one protocol brings to the editing of messages. All of it is optional.
type Part struct {
	// Is reports whether a message is of a kind that an edit names.
	Is func(m Message, kind string) bool
	// Edits is the protocol of the messages that NewEditor's editors change. Each edge gets one of its own.
	Edits     trace.Protocol
	NewEditor func(*profile.Profile) Editor
	// TakeSettings clears those that bear only on traffic of that protocol, and reports whether there were any.
	TakeSettings func(*Settings) bool
}

// Editors is all that it takes to apply a variant's edits.
type Editors struct {
	Formats *trace.Formats
	Parts   []Part
}

// An Editor changes the messages of one protocol at one edge.
type Editor interface {
	// Note sees each packet before any edit. It returns other bytes for it or nil, and whether it is a retransmission.
	Note(Message) (data []byte, isRepeat bool)
	// Request returns the bytes of the request that the message answers.
	Request(Message) []byte
	// Type is the name under which references find the latest message of its kind, or "".
	Type(Message) string
	// Get returns a header.
	Get(m Message, name string) string
	// Text returns what patterns are matched against.
	Text(Message) []byte
	// Headers returns the message with its status and target replaced where those are given, or nil if it has no headers.
	Headers(m Message, status int, target string) Headers
	// Answer returns the response that an edge gives in the other side's place.
	Answer(m Message, status int) []byte
	// Change applies the protocol's own keys of an edit to what the others have made of a message.
	Change(e *Edit, original Message, p *link.Packet, expand func(string) string)
	// Replace applies the edit's pattern, and what must come after that.
	Replace(*Edit, Message, *link.Packet)
}

// Headers are those of a text protocol. Set with no value removes one.
type Headers interface {
	Set(name string, values ...string)
	Bytes() []byte
}

// Plain is an Editor that knows only bytes. Others embed it.
type Plain struct{}

// Note remembers nothing.
func (Plain) Note(Message) ([]byte, bool) { return nil, false }

// Request goes by what the transport knows.
func (Plain) Request(m Message) []byte { return m.Packet.Request }

// Type is none.
func (Plain) Type(Message) string { return "" }

// Get finds no header.
func (Plain) Get(Message, string) string { return "" }

// Text is the bytes.
func (Plain) Text(m Message) []byte { return m.Data }

// Headers are none.
func (Plain) Headers(Message, int, string) Headers { return nil }

// Answer is a status line, which a transport without such responses takes for a refusal.
func (Plain) Answer(_ Message, status int) []byte {
	return fmt.Appendf(nil, "HTTP/1.1 %d %s\r\n\r\n", status, http.StatusText(status))
}

// Change has no keys of its own.
func (Plain) Change(*Edit, Message, *link.Packet, func(string) string) {}

// Replace makes Content-Length follow a change of the body.
func (Plain) Replace(e *Edit, _ Message, p *link.Packet) {
	if e.Replace.Regexp != nil {
		p.Data = reframe(p.Data, e.Replace.ReplaceAll(p.Data, []byte(e.With)))
	}
}

// HasStatus reports whether a status code fits a pattern such as "200" or "4xx".
func HasStatus(code int, pattern string) bool {
	return code != 0 && strings.HasPrefix(strconv.Itoa(code), strings.TrimRight(pattern, "x"))
}
