// Package uaprof reads the attributes of a User Agent Profile, which is RDF in XML.
package uaprof

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Limits on what is read.
const (
	MaxSize  = 1 << 20
	MaxDepth = 64
)

// Values returns the values of the attribute with the given name, whatever its namespace: the text of each such
// element, the items of a bag or sequence in it, and what RDF's short form writes as an XML attribute.
func Values(document []byte, name string) ([]string, error) {
	if len(document) > MaxSize {
		return nil, fmt.Errorf("it has %d bytes, and at most %d are read", len(document), MaxSize)
	}
	decoder := xml.NewDecoder(bytes.NewReader(document))
	// Names and values are compared as ASCII, which the usual character sets have in common.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	var open, values []string
	for sawRoot := false; ; {
		token, err := decoder.Token()
		switch {
		case errors.Is(err, io.EOF) && sawRoot:
			return values, nil
		case errors.Is(err, io.EOF):
			return nil, errors.New("it holds no XML")
		case err != nil:
			return nil, err
		case len(open) > MaxDepth:
			return nil, fmt.Errorf("it is nested more than %d deep", MaxDepth)
		}
		switch t := token.(type) {
		case xml.StartElement:
			open, sawRoot = append(open, t.Name.Local), true
			for _, attribute := range t.Attr {
				if attribute.Name.Local == name {
					values = append(values, strings.TrimSpace(attribute.Value))
				}
			}
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if text := strings.TrimSpace(string(t)); text != "" && slices.Contains(open, name) {
				values = append(values, text)
			}
		}
	}
}
