// Package mm7 reads and writes the messages between a relay and a value-added service provider (VASP):
// SOAP 1.1 with attachments, in the namespaces of Releases 5 and 6 of TS 23.140. It reads past faults, and says where they are.
package mm7

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
)

// A Message is one envelope with its attachments.
type Message struct {
	Namespace   string
	Transaction string // "" leaves the SOAP header out
	// Body is the element that names the operation. In a fault it is what detail holds, or nil.
	Body  *Element
	Fault *Fault
	// Attachments are the MIME parts beside the envelope. The one that Content refers to comes first.
	Attachments []mime.Entity

	// The rest is set by reading and ignored by writing.
	Checks []Check
	// Unreadable is set if the XML breaks off. Nothing is then said of what the envelope lacks.
	Unreadable bool

	xml         fault.Field // where the document lies in the HTTP body
	base        int         // the Offset of the document's first byte
	transaction *Element
	fault       *Element
}

// A Fault is a SOAP fault.
type Fault struct {
	Code      string // without its prefix
	Text      string
	HasDetail bool // set by reading
}

// TransactionFault is the code of the fault that answers a bad TransactionID.
const TransactionFault = "Client.TransactionID"

// New returns a message that has only its version so far.
func New(t Type, edition Edition, transaction string) *Message {
	return &Message{Namespace: edition.Schema.Namespace(), Transaction: transaction, Body: Node(string(t), Leaf("MM7Version", edition.Version))}
}

// Type returns the name of the operation's element, or "".
func (m *Message) Type() Type {
	if m == nil || m.Body == nil {
		return ""
	}
	return Type(m.Body.Name)
}

// Name says what the message is.
func (m *Message) Name() string {
	switch {
	case m.Fault != nil && m.Body != nil:
		return "SOAP fault with " + m.Body.Name
	case m.Fault != nil:
		return "SOAP fault"
	case m.Body != nil:
		return m.Body.Name
	}
	return "body with no MM7 message"
}

// Find returns the first element of that name within the operation, or nil.
func (m *Message) Find(name string) *Element {
	all := m.Body.Descendants()
	if at := slices.IndexFunc(all, func(e *Element) bool { return e.Name == name }); at >= 0 {
		return all[at]
	}
	if name == "Date" && m.Type() == DeliveryReportReq { // its name in the first schemas
		return m.Find("TimeStamp")
	}
	return nil
}

// Get returns the text of the first element of that name, or "".
func (m *Message) Get(name string) string { return m.Find(name).Value() }

// Put gives the operation an element, where the schema has it and in place of any of that name.
func (m *Message) Put(e *Element) {
	parent, order := m.Body, m.Type().layout()
	if within := slices.IndexFunc(order, func(name string) bool { return slices.Contains(members(name), e.Name) }); within >= 0 {
		if m.Body.Child(order[within]) == nil {
			m.Put(Node(order[within]))
		}
		parent, order = m.Body.Child(order[within]), members(order[within])
	}
	parent.Children = append(slices.DeleteFunc(parent.Children, func(c *Element) bool { return c.Name == e.Name }), e)
	rank := func(c *Element) int { return slices.Index(append(slices.Clip(order), c.Name), c.Name) }
	slices.SortStableFunc(parent.Children, func(a, b *Element) int { return rank(a) - rank(b) })
}

// Set is Put for an element that holds text. With no text it does nothing.
func (m *Message) Set(name, text string) {
	if text != "" {
		m.Put(Leaf(name, text))
	}
}

// Remove drops every element of that name.
func (m *Message) Remove(name string) {
	for _, parent := range append(m.Body.Descendants(), m.Body) {
		parent.Children = slices.DeleteFunc(parent.Children, func(c *Element) bool { return c.Name == name })
	}
}

// Status returns the status code of a response, or 0 if it has none that can be read.
func (m *Message) Status() Code {
	if m == nil {
		return 0
	}
	code, _ := strconv.ParseUint(m.Get("StatusCode"), 10, 16)
	return Code(code)
}

// IsError reports whether the message is a fault or one of the two error responses.
func (m *Message) IsError() bool {
	return m != nil && (m.Fault != nil || m.Type() == RSErrorRsp || m.Type() == VASPErrorRsp)
}

// Succeeds reports whether a response says that its request was carried out, in part at least.
func (m *Message) Succeeds() bool { return m.Status().IsSuccess() }

// Edition returns the schema and version that the message is written in or, where those are not known ones, the fallback.
func (m *Message) Edition(fallback Edition) Edition {
	schema, version := Schema(strings.TrimPrefix(m.Namespace, schemaBase)), m.Get("MM7Version")
	if schema.IsKnown() && IsSupported(version) {
		return Edition{schema, version}
	}
	return fallback
}

// Respond returns the normal response to a request.
func (m *Message) Respond(code Code, fallback Edition) *Message {
	return m.answer(m.Type().Response(), code, fallback)
}

// Refuse returns the fault that answers a request, with an error response of the given type in it.
func (m *Message) Refuse(t Type, code Code, fallback Edition) *Message {
	response := m.answer(t, code, fallback)
	if response.Fault = (&Fault{Code: "Client", Text: "Client error"}); code.Class() == ServerError {
		response.Fault = &Fault{Code: "Server", Text: "Server error"}
	}
	return response
}

func (m *Message) answer(t Type, code Code, fallback Edition) *Message {
	response := New(t, m.Edition(fallback), m.Transaction)
	response.Set("StatusCode", strconv.Itoa(int(code)))
	response.Set("StatusText", code.Text())
	return response
}
