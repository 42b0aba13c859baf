package mm7

import (
	"bytes"
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mime"
)

// A Style is one of the ways in which XML can write the same names.
type Style int

// The styles.
const (
	DefaultNamespace Style = iota // the operation declares MM7's namespace as the default
	Prefixed                      // the envelope declares both, and every element has a prefix
)

// contentID is unique as far as the transaction id is.
func (m *Message) contentID(part string) string {
	return fmt.Sprintf("%s@%.8x", part, sha256.Sum256([]byte(m.Transaction)))
}

// Attach makes an entity the message's content, which is not to be adapted where the operation can say so.
// It is given a Content-ID unless it has one.
func (m *Message) Attach(content mime.Entity) {
	if content.ID() == "" {
		content.Headers = append(slices.Clip(content.Headers), mime.Header{Name: "Content-ID", Value: "<" + m.contentID("content") + ">"})
	}
	e := &Element{Name: "Content"}
	if e.SetAttr("href", "cid:"+url.PathEscape(content.ID())); !m.Type().IsFromRelay() {
		e.SetAttr("allowAdaptations", "false")
	}
	m.Put(e)
	m.Attachments = []mime.Entity{content}
}

// Encode returns the HTTP body with its content type.
func (m *Message) Encode() mime.Entity { return m.Wrap(m.Envelope(DefaultNamespace)) }

// Wrap is Encode with the given text for the envelope.
func (m *Message) Wrap(envelope []byte) mime.Entity {
	root := mime.New(MediaType+`; charset="utf-8"`, envelope)
	if len(m.Attachments) == 0 {
		return root
	}
	start := "<" + m.contentID("envelope") + ">"
	root.Headers = append(root.Headers, mime.Header{Name: "Content-ID", Value: start})
	parts := append([]mime.Entity{root}, m.Attachments...)
	boundary := fmt.Sprintf("mm7-%.12x", sha256.Sum256(mime.Join("", parts...))) // no part can hold its own hash
	return mime.New(fmt.Sprintf(`multipart/related; boundary=%q; type=%q; start=%q`, boundary, MediaType, start), mime.Join(boundary, parts...))
}

// Envelope writes the XML, an element to a line.
func (m *Message) Envelope(style Style) []byte {
	w := writer{soap: "env:"}
	declaration := ` xmlns="` + escape(m.Namespace) + `"`
	spaces := ` xmlns:env="` + EnvelopeNamespace + `"`
	if style == Prefixed {
		w.soap, w.mm7 = "SOAP-ENV:", "ns1:"
		declaration, spaces = "", ` xmlns:SOAP-ENV="`+EnvelopeNamespace+`" xmlns:ns1="`+escape(m.Namespace)+`"`
	}
	w.WriteString(xml.Header)
	w.within(w.soap+"Envelope", spaces, func() {
		if m.Transaction != "" {
			w.within(w.soap+"Header", "", func() {
				w.element(w.mm7, Leaf("TransactionID", m.Transaction), declaration+" "+w.soap+`mustUnderstand="1"`)
			})
		}
		w.within(w.soap+"Body", "", func() { w.body(m, declaration) })
	})
	return w.Bytes()
}

type writer struct {
	bytes.Buffer
	soap, mm7 string // prefixes
	depth     int
}

func (w *writer) body(m *Message, declaration string) {
	if m.Fault == nil {
		w.element(w.mm7, m.Body, declaration)
		return
	}
	w.within(w.soap+"Fault", "", func() {
		w.element("", Leaf("faultcode", w.soap+m.Fault.Code), "")
		w.element("", Leaf("faultstring", m.Fault.Text), "")
		if m.Body != nil {
			w.within("detail", "", func() { w.element(w.mm7, m.Body, declaration) })
		}
	})
}

func (w *writer) line(text string) { w.WriteString(strings.Repeat(" ", w.depth) + text + "\n") }

func (w *writer) within(name, attributes string, content func()) {
	w.line("<" + name + attributes + ">")
	w.depth++
	content()
	w.depth--
	w.line("</" + name + ">")
}

func (w *writer) element(prefix string, e *Element, attributes string) {
	for _, a := range e.Attrs {
		attributes += " " + a.Name + `="` + escape(a.Value) + `"`
	}
	switch name := prefix + e.Name; {
	case len(e.Children) > 0:
		w.within(name, attributes, func() {
			for _, child := range e.Children {
				w.element(prefix, child, "")
			}
		})
	case e.Text == "":
		w.line("<" + name + attributes + "/>")
	default:
		w.line("<" + name + attributes + ">" + escape(e.Text) + "</" + name + ">")
	}
}

// escape also turns a character that XML cannot hold into U+FFFD.
func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder never fails
	return b.String()
}
