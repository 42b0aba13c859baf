// Package mm7trace reads the SOAP of MM7, in HTTP or alone.
package mm7trace

import (
	"bytes"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

// Bare is SOAP that was saved without what carried it.
const Bare trace.Protocol = "mm7"

// Formats returns how its records are read. They must come after the format of HTTP.
func Formats() []trace.Format {
	return []trace.Format{
		{Protocol: Bare, Read: readBare},
		{Protocol: httptrace.Protocol, Read: readInHTTP, Volatile: []string{
			`\bxmlns(?::[\w-]+)?="[^"]*`, // a namespace stays as it is, though it looks like a URL
			`<(?:[\w-]+:)?(?:Transaction|Message|Linked|Cancel|Replace)ID(?:\s[^>]*)?>\s*(?P<id>[^\s<]+)`,
			`<(?:[\w-]+:)?(?:TimeStamp|Date|ExpiryDate|EarliestDeliveryTime)>\s*(?P<date>\d[^\s<]+)`,
		}},
	}
}

type reading struct {
	httptrace.Reading
	soap *mm7.Message
}

func readBare(r *trace.Record) trace.Reading { return reading{soap: mm7.ReadBare(r.Data)} }

func readInHTTP(r *trace.Record) trace.Reading {
	carrier, isPlain := r.Reading.(httptrace.Reading)
	m := httptrace.Of(r)
	if !isPlain || m == nil || !mm7.Is(m.Get("Content-Type"), m.Body) {
		return r.Reading
	}
	return reading{carrier, mm7.Read(m.Get("Content-Type"), m.Body)}
}

// Of returns the record's SOAP, or nil if it has none.
func Of(r *trace.Record) *mm7.Message {
	own, _ := r.Reading.(reading)
	return own.soap
}

func (m reading) Caption(_ *trace.Record, v *trace.View) { v.Inside = trace.Printable(m.soap.Name()) }

func (m reading) HidesSecret(masked []byte) bool {
	return m.soap.Get("Password") != "" && !bytes.Contains(masked, []byte("*</")) && !bytes.Contains(masked, []byte("[CDATA[*"))
}

func (m reading) Clues(r *trace.Record, p *profile.Profile) trace.Clues {
	c := m.Reading.Clues(r, p)
	for _, address := range slices.Concat(m.soap.Addresses("Recipient"), m.soap.Addresses("Sender")) {
		c.AddParties(address.MMS())
	}
	c.AddParties(m.soap.Recipients()...)
	c.AddIDs(m.soap.Get(m.soap.Type().Reference()), m.soap.Get("MessageID"))
	c.IDsFirst = true // a report may come after its recipient has been lent again
	return c
}
