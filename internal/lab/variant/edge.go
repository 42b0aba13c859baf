package variant

import (
	"bytes"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/link"
)

// An edge applies a variant's edits to one SUT.
type edge struct {
	edits   []Edit
	profile *profile.Profile

	mu sync.Mutex
	reader
	armed  map[int]bool       // the edits whose After has matched
	latest map[string]Message // by their type
}

// Edge returns what applies a variant's edits to the SUT of a profile, or nil if it has none.
func (es Editors) Edge(v Variant, p *profile.Profile) link.Edge {
	if v.Record != nil {
		v.Record.reader = es.newReader(p)
		return v.Record.record
	}
	if len(v.Edits) == 0 {
		return nil
	}
	e := &edge{edits: v.Edits, profile: p, reader: es.newReader(p), armed: map[int]bool{}, latest: map[string]Message{}}
	return e.filter
}

func (e *edge) filter(original link.Packet) []link.Packet {
	m := e.read(original)
	e.mu.Lock()
	defer e.mu.Unlock()
	m = e.noted(m)
	if name := m.typeName(); name != "" {
		e.latest[name] = m
	}
	messages := []Message{m}
	for i := range e.edits {
		var next []Message
		for _, m := range messages {
			next = append(next, e.apply(i, m)...)
		}
		messages = next
		if after := e.edits[i].After; after.Regexp != nil && after.Match(m.text()) {
			e.armed[i] = true
		}
	}
	var packets []link.Packet
	for _, m := range messages {
		packets = append(packets, m.Packet)
	}
	return packets
}

func (e *edge) matches(i int, m Message) bool {
	edit := &e.edits[i]
	return (edit.After.Regexp == nil || e.armed[i]) && edit.picks(m, m.text, func() []byte { return e.requestText(m) })
}

func (e *edge) apply(i int, m Message) []Message {
	if !e.matches(i, m) {
		return []Message{m}
	}
	edit := &e.edits[i]
	var out []Message
	if edit.Copy {
		out = append(out, m)
	}
	if edit.Drop {
		return out
	}
	p := e.change(edit, m)
	if edit.Answer != 0 || edit.Reflect {
		// A transaction cannot take its answer while it is still sending.
		p.Inbound, p.Delay = !p.Inbound, p.Delay+time.Microsecond
	}
	p.Delay, p.Segment = p.Delay+time.Duration(edit.Delay), max(p.Segment, edit.Segment)
	return append(out, e.read(p))
}

func (e *edge) change(edit *Edit, m Message) link.Packet {
	p := m.Packet
	if edit.Answer != 0 {
		p.Data = m.editor.Answer(m, edit.Answer)
	}
	if edit.PDU != nil && m.pdu != nil {
		// An edit that does not work leaves its mutant alive, which the self-test reports.
		if pdu, err := edit.PDU.apply(m.pdu, e.expand(m, true)); err == nil {
			p.Data = reframe(p.Data, bytes.Replace(p.Data, m.pdu.Encode(), pdu, 1))
		}
	}
	if edit.changesHeaders() {
		p.Data = edit.changeHeaders(e.read(p), e.expand(m, false))
	}
	m.editor.Change(edit, m, &p, e.expand(m, false))
	if edit.Hex.Regexp != nil {
		if data, err := replaceHex(p.Data, edit.Hex, edit.With); err == nil {
			p.Data = data
		}
	}
	m.editor.Replace(edit, m, &p)
	return p
}

var reference = regexp.MustCompile(`\{(?:([\w.-]+)/)?([\w+-]+)\}`)

// expand fills in {Name} with a header of the message, and {m-send-req/Name} with one of the latest PDU or mail
// of that type. {user1} is the MMS address of the first user, who is Alice in a scenario that names her.
// {now+60} is an HTTP date.
func (e *edge) expand(m Message, inPDU bool) func(string) string {
	return func(text string) string {
		return reference.ReplaceAllStringFunc(text, func(whole string) string {
			match := reference.FindStringSubmatch(whole)
			if n, err := strconv.Atoi(strings.TrimPrefix(match[2], "user")); err == nil && n > 0 {
				return e.profile.User(n - 1).Address()
			}
			if seconds, err := strconv.Atoi(strings.TrimPrefix(match[2], "now+")); err == nil {
				return time.Now().Add(time.Duration(seconds) * time.Second).UTC().Format(http.TimeFormat)
			}
			if match[1] != "" {
				return e.latest[match[1]].get(match[2], true)
			}
			return m.get(match[2], inPDU)
		})
	}
}
