package mm7

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Limits on one envelope. An MM7 message is seven elements deep.
const (
	MaxDepth    = 32
	MaxElements = 100_000
)

var errLimit = errors.New("it is not read")

// A parser builds the tree of a document. It resolves namespaces itself, as encoding/xml lets an undeclared prefix pass.
type parser struct {
	m     *Message
	token fault.Span // the latest, counted as the Offset of an element is
	root  *Element
	open  []scope
	count int
}

type scope struct {
	element *Element
	written xml.Name
	spaces  map[string]string
	text    []byte
}

// parse returns as much of the tree as can be read. It knows no entities but XML's own, and so fetches and expands nothing.
func (m *Message) parse(data []byte) *Element {
	p := parser{m: m}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	var err error
	for err == nil {
		from := m.base + int(decoder.InputOffset())
		var token xml.Token
		token, err = decoder.RawToken()
		p.token = fault.Span{From: from, To: m.base + int(decoder.InputOffset())}
		if err == nil {
			err = p.take(token)
		}
	}
	switch {
	case !errors.Is(err, io.EOF):
	case len(p.open) > 0:
		err = fmt.Errorf("the element %.60s is never closed", p.open[len(p.open)-1].element.Name)
	case p.root == nil:
		err = errors.New("there is no element")
	default:
		m.pass(KindXML)
		m.pass(KindDTD)
		return p.root
	}
	if m.Unreadable = true; errors.Is(err, errLimit) {
		m.doubt(KindXML, p.suspect(fault.Malformed), "%v", err)
	} else if _, declared := m.Breach(KindDTD); !declared { // what a DTD defines is unknown here
		m.fail(KindXML, p.suspect(fault.Malformed), "the envelope is not well-formed XML: %.200s", err.Error())
	}
	for len(p.open) > 0 {
		p.pop()
	}
	return p.root
}

// suspect is the latest token or, where the document has ended before it, all of that.
func (p *parser) suspect(kind fault.Kind) suspect {
	const name = "XML"
	return suspect{kind, p.m.inXML(name, p.token.From, p.token.To).Or(p.m.xml.Named(name)), p.token.From}
}

func (p *parser) take(token xml.Token) error {
	switch t := token.(type) {
	case xml.StartElement:
		return p.push(t)
	case xml.EndElement:
		if len(p.open) == 0 || p.open[len(p.open)-1].written != t.Name {
			return fmt.Errorf("the end tag of %.60s closes no such element", t.Name.Local)
		}
		p.pop()
	case xml.CharData:
		if len(p.open) > 0 {
			top := &p.open[len(p.open)-1]
			top.text = append(top.text, t...)
		} else if len(bytes.Trim(t, " \t\r\n")) > 0 {
			return errors.New("text stands outside the root element")
		}
	case xml.Directive:
		p.m.fail(KindDTD, p.suspect(fault.Forbidden), "the envelope has a document type declaration, which is not read")
	case xml.ProcInst:
		if t.Target != "xml" {
			p.m.fail(KindDTD, p.suspect(fault.Forbidden), "the envelope has the processing instruction %.60s", t.Target)
		} else if p.token.From != p.m.base {
			p.m.fail(KindXML, p.suspect(fault.Malformed), "something stands before the XML declaration")
		}
	}
	return nil
}

func (p *parser) push(t xml.StartElement) error {
	switch p.count++; {
	case len(p.open) == MaxDepth:
		return fmt.Errorf("more than %d elements lie within one another, so %w", MaxDepth, errLimit)
	case p.count > MaxElements:
		return fmt.Errorf("the envelope has more than %d elements, so %w", MaxElements, errLimit)
	case len(p.open) == 0 && p.root != nil:
		return errors.New("there is a second root element")
	}
	e := &Element{Name: t.Name.Local, Offset: p.token.From, tagEnd: p.token.To}
	if len(p.open) == 0 {
		p.root = e
	} else {
		parent := p.open[len(p.open)-1].element
		parent.Children = append(parent.Children, e)
	}
	spaces, seen := map[string]string{}, map[xml.Name]bool{}
	for _, a := range t.Attr {
		switch {
		case seen[a.Name]:
			p.m.fail(KindXML, p.suspect(fault.Malformed), "%.60s has the attribute %.60s twice", e.Name, a.Name.Local)
		case a.Name.Space == "xmlns":
			spaces[a.Name.Local] = a.Value
		case a.Name == xml.Name{Local: "xmlns"}:
			spaces[""] = a.Value
		default:
			e.Attrs = append(e.Attrs, Attr{a.Name.Space, a.Name.Local, a.Value})
		}
		seen[a.Name] = true
	}
	p.open = append(p.open, scope{element: e, written: t.Name, spaces: spaces})
	e.Space = p.resolve(t.Name.Space)
	for i, a := range e.Attrs {
		if a.Space != "" {
			e.Attrs[i].Space = p.resolve(a.Space)
		}
	}
	return nil
}

func (p *parser) pop() {
	top := p.open[len(p.open)-1]
	top.element.end = p.token.To
	top.element.Text, p.open = string(top.text), p.open[:len(p.open)-1]
}

// undeclared stands for the namespace of a prefix that has none, so that the fault is not reported again as a wrong namespace.
const undeclared = "(undeclared)"

func (p *parser) resolve(prefix string) string {
	for _, s := range slices.Backward(p.open) {
		if space, declared := s.spaces[prefix]; declared {
			return space
		}
	}
	if prefix == "" || prefix == "xml" {
		return prefix
	}
	p.m.fail(KindXML, p.suspect(fault.Malformed), "the prefix %.60s is not declared", prefix)
	return undeclared
}

var declaredEncoding = regexp.MustCompile(`^<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)`)

// toUTF8 goes by a byte-order mark, then by the charset parameter, then by the XML declaration.
func toUTF8(data []byte, charset string) []byte {
	if rest, marked := bytes.CutPrefix(data, []byte("\uFEFF")); marked {
		return rest
	}
	if bytes.HasPrefix(data, []byte{0xFE, 0xFF}) || bytes.HasPrefix(data, []byte{0xFF, 0xFE}) {
		text, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data) // what is invalid becomes U+FFFD
		return text
	}
	if m := declaredEncoding.FindSubmatch(data); m != nil {
		charset = cmp.Or(charset, string(m[1]))
	}
	encoding, err := ianaindex.IANA.Encoding(charset)
	if err != nil || encoding == nil || strings.EqualFold(charset, "utf-8") || strings.EqualFold(charset, "us-ascii") {
		return data
	}
	text, _ := encoding.NewDecoder().Bytes(data)
	return text
}
