// Package siptrace reads the records of SIP.
package siptrace

import (
	"bytes"
	"fmt"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/content"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Protocol is SIP.
const Protocol trace.Protocol = "sip"

// Format returns how its records are read.
func Format() trace.Format {
	return trace.Format{Protocol: Protocol, Read: read, Volatile: []string{
		`\bbranch=(?:z9hG4bK)?(?P<branch>[^;,\s]+)`,
		`\btgruu\.(?P<gruu>[^@\s]+)`,
		`;\s*tag=(?P<tag>[^;,\s]+)`,
		`^\s*(?:Call-ID|i)\s*:\s*(?P<call>\S+)`,
		`\b(?:next)?nonce="(?P<nonce>[^"]+)`,
		`\bcnonce="(?P<cnonce>[^"]+)`,
		`\bopaque="(?P<opaque>[^"]+)`,
		`\b(?:response|rspauth|auts)="(?P<digest>[^"]+)`,
		`(?:\}:|\brport=)(?P<port>[3-6]\d{4})\b`,
	}}
}

type reading struct {
	trace.Plain
	message *sip.Message // nil for garbage

	once sync.Once
	body payload.Payload
}

func read(r *trace.Record) trace.Reading {
	message, _ := sip.Parse(r.Data) // garbage is recorded too
	return &reading{message: message}
}

// Of returns the record's message, or nil if it is not SIP.
func Of(r *trace.Record) *sip.Message {
	if own, ok := r.Reading.(*reading); ok {
		return own.message
	}
	return nil
}

// BodyOf returns the body of a record that is SIP. It is taken apart once, and all who ask share it.
func BodyOf(r *trace.Record) payload.Payload {
	own := r.Reading.(*reading)
	own.once.Do(func() { own.body = payload.Read(own.message.Get("Content-Type"), own.message.Body) })
	return own.body
}

func (s *reading) Describe(r *trace.Record) string {
	if s.message == nil {
		return ""
	}
	return content.Message(r.Data, s.message.Get("Content-Type"), s.message.Body)
}

func (s *reading) Shown(r *trace.Record) []trace.Shown {
	if s.message == nil {
		return s.Plain.Shown(r)
	}
	return content.ShownBody(s.message.Get("Content-Type"), s.message.Body, s.message.BodyField())
}

func (s *reading) Caption(r *trace.Record, v *trace.View) {
	if s.message != nil && s.message.Status == 0 {
		v.User = s.Lane(r)
	}
}

func (s *reading) Head() (int, bool) { return 1, s.message != nil }

func (s *reading) EchoTime() time.Duration { return trace.Forever }

func (s *reading) Exchange(*trace.Record) string {
	if s.message == nil {
		return ""
	}
	return fmt.Sprint(s.message.Transaction())
}

func (s *reading) Lane(r *trace.Record) string {
	switch {
	case s.message == nil:
		return s.Plain.Lane(r)
	case s.message.Method != sip.REGISTER && (r.From.Role == catalog.UA || r.To.Role == catalog.Relay):
		return s.message.AddressURI("From").User
	}
	return s.message.AddressURI("To").User
}

func (s *reading) Clues(*trace.Record, *profile.Profile) trace.Clues {
	m := s.message
	if m == nil {
		return trace.Clues{IsGarbage: true}
	}
	to, from := m.AddressURI("To"), m.AddressURI("From")
	c := trace.Clues{Parties: []sip.URI{to, from}, IsProbe: to.User == trace.ProbeUser || from.User == trace.ProbeUser}
	if m.Method != "" {
		c.Parties = []sip.URI{to, m.RequestURI(), from}
	}
	c.Ties = []trace.Tie{{Kind: trace.ByCall, Value: m.Get("Call-ID")}}
	if bytes.HasPrefix(m.Body, []byte("v=")) {
		c.Ties = append(c.Ties, msrptrace.Sessions(m.Body)...)
	}
	return c
}

func (s *reading) Cargo(r *trace.Record) trace.Cargo {
	if s.message == nil || len(s.message.Body) == 0 || s.message.Method != sip.MESSAGE {
		return trace.Cargo{}
	}
	body := BodyOf(r)
	if reference, refers := body.Reference(); refers {
		return trace.Cargo{PDU: body.PDU, Reference: reference}
	}
	return trace.Cargo{PDU: body.PDU, HasContent: body.Content != nil}
}
