// Package httptrace reads the records of HTTP.
package httptrace

import (
	"net/http"
	"net/url"
	"regexp"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/content"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

// Protocol is HTTP.
const Protocol trace.Protocol = "http"

// Format returns how its records are read.
func Format() trace.Format {
	return trace.Format{Protocol: Protocol, Read: read, Volatile: []string{
		`^\s*(?:Date:|X-Mms-Previously-Sent-Date[\w-]*: \d+,)\s*(?P<date>.+(?:\n +[\w:+-]*\w$)*)$`, // it may be folded at each space
		`\bexpiration="(?P<date>[A-Z][^"]+)`,
		`(?:\bhttps?://[^/\s]+|^\s*(?:GET|PUT) )/(?P<path>[^\s>"]+)`,
		`\bboundary="?(?P<id>[^\s";]+)`,
		`[<:]\w+@(?P<id>[0-9a-f]{16})\b`,
	}}
}

// A Reading is that of an HTTP message. The format of what HTTP carries may embed it.
type Reading struct {
	trace.Plain
	message *httpmsg.Message // nil for garbage
}

func read(r *trace.Record) trace.Reading {
	message, _ := httpmsg.Parse(r.Data) // garbage is recorded too
	return Reading{message: message}
}

// Of returns the record's message, or nil if it is not HTTP.
func Of(r *trace.Record) *httpmsg.Message {
	if own, ok := r.Reading.(interface{ http() *httpmsg.Message }); ok {
		return own.http()
	}
	return nil
}

func (h Reading) http() *httpmsg.Message { return h.message }

// Describe shows the head and the body.
func (h Reading) Describe(r *trace.Record) string {
	if h.message == nil {
		return ""
	}
	return content.Message(r.Data, h.message.Get("Content-Type"), h.message.Body)
}

// Shown lists the lines of the body.
func (h Reading) Shown(r *trace.Record) []trace.Shown {
	if h.message == nil {
		return h.Plain.Shown(r)
	}
	return content.ShownBody(h.message.Get("Content-Type"), h.message.Body, h.message.BodyField())
}

// Head has one start line.
func (h Reading) Head() (int, bool) { return 1, h.message != nil }

// Exchange is the connection.
func (h Reading) Exchange(r *trace.Record) string { return r.Connection() }

// ownURL matches the URLs that the simulated peers hand out, which name their user.
var ownURL = regexp.MustCompile(`/(?:mm|upload|push)/([^/]+)/`)

// Clues are the sender whom a gateway has named, and the URL.
func (h Reading) Clues(_ *trace.Record, p *profile.Profile) trace.Clues {
	m := h.message
	if m == nil {
		return trace.Clues{IsReply: true}
	}
	var binding profile.MM1
	if p != nil {
		binding = p.MM1
	}
	c := trace.Clues{Sender: m.Get(binding.Header()), IsAnonymous: true, IsReply: m.Method == ""}
	c.AddParties(c.Sender)
	if own := ownURL.FindStringSubmatch(m.Target); own != nil && p != nil {
		name, _ := url.PathUnescape(own[1]) // one that cannot be read names nobody
		c.AddParties(name + "@" + p.Domain)
	}
	if m.Method == http.MethodGet || m.Method == http.MethodPut {
		c.AddURL(m.Target)
	}
	return c
}

// Cargo is the body, if that is a PDU.
func (h Reading) Cargo(*trace.Record) (cargo trace.Cargo) {
	if h.message != nil && payload.IsPDU(h.message.Body) {
		cargo.PDU, _ = mms.Decode(h.message.Body)
	}
	return cargo
}
