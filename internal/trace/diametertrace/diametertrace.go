// Package diametertrace reads the records of Diameter. One holds a message or, where the framing broke, what had arrived of it.
package diametertrace

import (
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// Protocol is Diameter.
const Protocol trace.Protocol = "diameter"

// maxFields is how many AVPs of one message are shown.
const maxFields = 400

// Format returns how its records are read: with the published codes.
func Format() trace.Format {
	read := func(r *trace.Record) trace.Reading { return Read(diameter.Published(), r.Data) }
	return trace.Format{Protocol: Protocol, Read: read, Volatile: []string{
		`^\s*(?:hop-by-hop: (?P<hop>\d+)|end-to-end: (?P<end>\d+)|Session-Id: (?P<session>.+)|Event-Timestamp: (?P<date>.+)|Host-IP-Address: (?P<ip>.+))`,
	}}
}

type reading struct {
	trace.Plain
	message *diameter.Message // nil for garbage
}

// Read is for whoever knows the codes better.
func Read(d *diameter.Dictionary, data []byte) trace.Reading {
	message, _ := d.Parse(data) // garbage is recorded too
	return reading{message: message}
}

// Of returns the record's message, or nil if it is not Diameter.
func Of(r *trace.Record) *diameter.Message {
	own, _ := r.Reading.(reading)
	return own.message
}

// Greets reports whether the record is a CER or a CEA, which all later messages of its connection rest on.
func Greets(r *trace.Record) bool {
	m := Of(r)
	return m != nil && m.Command == diameter.CapabilitiesExchange
}

func (d reading) Describe(r *trace.Record) string {
	if d.message == nil {
		return ""
	}
	return "\n" + trace.Indent(show(d.message, r.Data))
}

// show gives the AVPs, and the bytes too if they are not sound.
func show(m *diameter.Message, data []byte) string {
	text, fields := string(m.Type)+"\n", m.Fields()
	for _, f := range fields[:min(len(fields), maxFields)] {
		text += lineOf(f) + "\n"
	}
	if len(fields) > maxFields {
		text += fmt.Sprintf("... %d fields in all\n", len(fields))
	}
	if len(m.Problems) > 0 {
		text += "\n" + trace.Lines(diameter.Describe(m.Problems[0])) + trace.HexDump(data)
	}
	return text
}

func lineOf(f diameter.Field) string {
	return strings.TrimSuffix(trace.Printable(f.Name+": "+f.Value[:min(len(f.Value), trace.MaxShown)]), " ")
}

func (d reading) Shown(r *trace.Record) []trace.Shown {
	if d.message == nil {
		return d.Plain.Shown(r)
	}
	var all []trace.Shown
	for _, f := range d.message.Fields() {
		all = append(all, trace.Show(f.Place, lineOf(f)))
	}
	if len(d.message.Problems) > 0 {
		first := d.message.Problems[0]
		all = append(all, trace.Show(first.Field.Named("problem"), trace.Printable(diameter.Describe(first))))
	}
	return all
}

func (d reading) Exchange(*trace.Record) string {
	if d.message == nil {
		return ""
	}
	return fmt.Sprint(d.message.HopByHop)
}

func (d reading) Clues(r *trace.Record, _ *profile.Profile) (c trace.Clues) {
	if d.message != nil {
		c.AddParties(d.message.Addresses()...)
		c.Ties = []trace.Tie{{Kind: trace.ByExchange, Value: r.Connection() + " " + d.Exchange(r)}}
	}
	return c
}
