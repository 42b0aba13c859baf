// Package reginfo reads and writes the documents of the reg event package (RFC 3680), with the GRUUs of RFC 5628.
package reginfo

import (
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

// The name of the event package, and the media type of its documents.
const (
	Event     = "reg"
	MediaType = "application/reginfo+xml"
)

// MaxSize is the size of the largest document that is read.
const MaxSize = 256 << 10

// The states of a registration or a contact.
const (
	Init       = "init"
	Active     = "active"
	Terminated = "terminated"
)

// A Document is the state of some registrations. Its State is full or partial.
type Document struct {
	XMLName       xml.Name       `xml:"urn:ietf:params:xml:ns:reginfo reginfo"`
	Version       uint64         `xml:"version,attr"`
	State         string         `xml:"state,attr"`
	Registrations []Registration `xml:"registration"`
}

// A Registration is the contacts of one address of record.
type Registration struct {
	AOR      string    `xml:"aor,attr"`
	ID       string    `xml:"id,attr"`
	State    string    `xml:"state,attr"`
	Contacts []Contact `xml:"contact"`
}

// A Contact is one binding.
type Contact struct {
	ID      string  `xml:"id,attr"`
	State   string  `xml:"state,attr"`
	Event   string  `xml:"event,attr"`
	URI     string  `xml:"uri"`
	Unknown []Param `xml:"unknown-param"`
	GRUU    *GRUU   `xml:"urn:ietf:params:xml:ns:gruuinfo pub-gruu"`
}

// A Param is a parameter of Contact that RFC 3261 does not define, such as a feature tag.
type Param struct {
	Name  string `xml:"name,attr"`
	Value string `xml:",chardata"`
}

// A GRUU reaches one terminal.
type GRUU struct {
	URI string `xml:"uri,attr"`
}

// ActiveContacts returns the URIs that are bound to any address of record that matches.
func (d Document) ActiveContacts(match func(sip.URI) bool) []sip.URI {
	var uris []sip.URI
	for _, registration := range d.Registrations {
		aor, _ := sip.ParseURI(strings.TrimSpace(registration.AOR))
		for _, contact := range registration.Contacts {
			if uri, err := sip.ParseURI(strings.TrimSpace(contact.URI)); err == nil && contact.State == Active && match(aor) {
				uris = append(uris, uri)
			}
		}
	}
	return uris
}

// Parse reads a document.
func Parse(data []byte) (Document, error) {
	var d Document
	if len(data) > MaxSize {
		return d, fmt.Errorf("the reginfo document has %d bytes, and at most %d are read", len(data), MaxSize)
	}
	if err := xml.Unmarshal(data, &d); err != nil {
		return Document{}, fmt.Errorf("not a reginfo document: %w", err)
	}
	return d, nil
}

// Bytes writes the document.
func (d Document) Bytes() []byte {
	data, _ := xml.MarshalIndent(d, "", " ") // plain data always marshals
	return append([]byte(xml.Header), append(data, '\n')...)
}
