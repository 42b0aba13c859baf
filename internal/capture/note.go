package capture

import (
	"bytes"
	"encoding/json"
	"net/netip"

	"github.com/gopacket/gopacket/layers"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
)

// NoteLinkType is the link type of notes, which Wireshark calls "upper PDU export".
const NoteLinkType layers.LinkType = 252

// noteHead has Wireshark show the rest as JSON.
const noteHead = "\x00\x0c\x00\x04json\x00\x00\x00\x00"

const noteVersion = 1

// A Note is a frame of a run's capture that tells what no packet can. docs/captures.md describes it.
type Note struct {
	Version int `json:"mmspec"`
	Frame   int `json:"frame"` // its own number, which shows whether frames were taken out before it

	Scenario string       `json:"scenario,omitempty"`   // empty for what lies outside any
	First    int          `json:"firstFrame,omitempty"` // at the start of the run: the frames before it only probed the SUT
	Last     int          `json:"lastFrame,omitempty"`  // at the start of a scenario: the frame of its last record
	Role     catalog.Role `json:"role,omitempty"`       // the SUT's
	Links    []NoteLink   `json:"links,omitempty"`
	Users    []NoteUser   `json:"users,omitempty"`

	Record  *NoteRecord `json:"record,omitempty"`
	Omitted bool        `json:"omitted,omitempty"` // the record was too large for a frame
}

// A NoteLink is a pair of addresses between which a scenario has records.
type NoteLink struct {
	Peer     netip.AddrPort `json:"peer"`
	SUT      netip.AddrPort `json:"sut,omitzero"`
	Role     string         `json:"role"` // the peer's
	Protocol trace.Protocol `json:"protocol"`
	User     string         `json:"user,omitempty"`
}

// A NoteUser is a user who was lent to a scenario.
type NoteUser struct {
	Public string `json:"public"`
	MSISDN string `json:"msisdn,omitempty"`
}

// A NoteRecord is a call of a hook or its answer, or a mail that a command was given or its exit as a reply.
type NoteRecord struct {
	Hook   hook.Request   `json:"hook,omitzero"`
	Answer *hook.Response `json:"answer,omitempty"`
	Text   string         `json:"text,omitempty"`

	From     string         `json:"from,omitempty"`
	To       string         `json:"to,omitempty"`
	Call     uint16         `json:"call,omitempty"` // ties a reply to its mail
	Envelope trace.Envelope `json:"envelope,omitzero"`
	Mail     []byte         `json:"mail,omitempty"`
	Code     int            `json:"code,omitempty"`
}

// Bytes returns the note as a frame.
func (n Note) Bytes() []byte {
	n.Version = noteVersion
	text, _ := json.Marshal(n) // plain data always marshals
	return append([]byte(noteHead), text...)
}

func readNote(frame []byte) (Note, bool) {
	var n Note
	text, ok := bytes.CutPrefix(frame, []byte(noteHead))
	return n, ok && json.Unmarshal(text, &n) == nil && n.Version == noteVersion
}

const byCommand = "command"

// NoteOf returns a record as a note's, or nil if it crossed the wire.
func NoteOf(r trace.Record) *NoteRecord {
	switch {
	case r.Kind == trace.HookCalled:
		return &NoteRecord{Hook: r.Hook()}
	case r.Kind == trace.HookAnswered:
		return &NoteRecord{Hook: r.Hook(), Answer: &r.Call.Response, Text: r.Note}
	case r.Transport == byCommand:
		return &NoteRecord{
			From: string(r.From.Role), To: string(r.To.Role),
			Call: r.From.Addr.Port() | r.To.Addr.Port(), Envelope: r.Envelope, Mail: r.Data, Code: r.Code, Text: r.Note,
		}
	}
	return nil
}

// Record is the reverse of NoteOf. The record has not been read.
func (n *NoteRecord) Record() trace.Record {
	switch {
	case n.Answer != nil:
		return trace.Record{Kind: trace.HookAnswered, Call: &trace.Call{Request: n.Hook, Response: *n.Answer}, Note: n.Text}
	case n.Hook.Action != "":
		return trace.Record{Kind: trace.HookCalled, Call: &trace.Call{Request: n.Hook}}
	}
	r := trace.Record{Protocol: mailtrace.Protocol, Transport: byCommand, Envelope: n.Envelope, Data: n.Mail, Code: n.Code, Note: n.Text}
	caller := &r.From
	if r.From.Role, r.To.Role = catalog.Role(n.From), catalog.Role(n.To); n.Code != 0 {
		caller = &r.To
	}
	caller.Addr = netip.AddrPortFrom(netip.IPv4Unspecified(), n.Call)
	return r
}
