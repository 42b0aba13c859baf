package mm4

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
)

// MaxDepth is how many multiparts within one another are read.
const MaxDepth = 8

const (
	transferEncoding = "Content-Transfer-Encoding"
	lineSize         = 76
)

// A Part is a mail's content or a piece of it. Its Offset counts from the start of the mail.
type Part struct {
	mime.Entity
	Data  []byte // Body with the transfer encoding undone, as far as that could be done
	Parts []Part // of a multipart

	encodedIn fault.Field // the outermost multipart around it that has a transfer encoding, if any
}

// Content returns the body taken apart, with what is wrong in it as MIME.
func (m *Mail) Content() (Part, []fault.Problem) {
	e := mime.Entity{Body: m.Body, Offset: m.BodyOffset}
	for _, h := range m.Headers {
		if strings.HasPrefix(strings.ToLower(h.Name), "content-") {
			e.Headers = append(e.Headers, mime.Header{Name: h.Name, Value: h.Value})
		}
	}
	whole, problems := ReadPart(e)
	for i, p := range problems {
		problems[i].Field = m.InMail(p.Field)
	}
	return whole, problems
}

// ReadPart takes any MIME entity apart.
func ReadPart(e mime.Entity) (Part, []fault.Problem) { return readPart(Part{Entity: e}, 0) }

func readPart(part Part, depth int) (Part, []fault.Problem) {
	var problems []fault.Problem
	var err error
	part.Data, err = part.Content()
	content := part.ContentField()
	if err != nil {
		field := content.Or(part.Field(transferEncoding))
		problems = append(problems, fault.New(fault.Malformed, field, part.Offset, "the content cannot be decoded: %v", err))
	}
	t := part.Type()
	if !t.IsMultipart() && t.Media != "application/multipart" { // the type that 8.4.4 names
		return part, problems
	}
	if depth == MaxDepth {
		return part, append(problems, fault.New(fault.Forbidden, part.WholeField(), part.Offset, "more than %d multiparts lie within one another", MaxDepth))
	}
	entities, inFraming := mime.Split(t.Param("boundary"), part.Data)
	for _, problem := range inFraming {
		problem.Offset += part.Offset
		if problem.Field.Place == fault.BesideBytes {
			problem.Field = part.Field(problem.Field.Name)
		} else {
			problem = problem.In(content)
		}
		problems = append(problems, problem)
	}
	for _, inner := range entities {
		inner.Offset += part.Offset
		child := Part{Entity: inner}
		if content.Place == fault.InEncoding {
			child.encodedIn = content
		}
		child, more := readPart(child, depth+1)
		part.Parts = append(part.Parts, child)
		problems = append(problems, more...)
	}
	return part, problems
}

// Leaves returns the parts that hold no others, in order.
func (p Part) Leaves() []Part {
	if len(p.Parts) == 0 {
		return []Part{p}
	}
	var leaves []Part
	for _, child := range p.Parts {
		leaves = append(leaves, child.Leaves()...)
	}
	return leaves
}

// NewPart returns an entity that any mail server passes on unchanged: as it stands if it is
// short lines of ASCII, and else in base64. Header values that are not ASCII are encoded.
func NewPart(t mime.Type, data []byte, headers ...mime.Header) mime.Entity {
	e := mime.New(typeText(t), data)
	for _, h := range headers {
		if strings.ContainsFunc(h.Value, isNotPrintable) {
			h.Value = encodeWords(h.Value)
		}
		e.Headers = append(e.Headers, h)
	}
	for line := range strings.SplitSeq(string(data), "\r\n") {
		if len(line) > lineSize || strings.ContainsFunc(line, isNotPrintable) || strings.HasSuffix(line, " ") {
			return inBase64(e)
		}
	}
	return e
}

// Multipart returns an entity of type t that holds the parts. It chooses the boundary.
func Multipart(t mime.Type, parts ...mime.Entity) mime.Entity {
	// No part can hold its own hash.
	boundary := fmt.Sprintf("mm4-%.12x", sha256.Sum256(mime.Join("", parts...)))
	t.Params = slices.DeleteFunc(slices.Clone(t.Params), func(p mime.Header) bool { return strings.EqualFold(p.Name, "boundary") })
	t.Params = append(t.Params, mime.Header{Name: "boundary", Value: boundary})
	return mime.New(typeText(t), mime.Join(boundary, parts...))
}

// SetBody makes an entity from NewPart or Multipart the content of the mail.
func (m *Mail) SetBody(e mime.Entity) {
	// SMTP would add the missing line end, and so change the content.
	if len(e.Body) > 0 && !bytes.HasSuffix(e.Body, []byte("\r\n")) && e.Get(transferEncoding) == "" {
		e = inBase64(e)
	}
	m.Remove(transferEncoding)
	m.Set(Header{Name: "MIME-Version", Value: "1.0"})
	for _, h := range e.Headers {
		m.Set(Header{Name: h.Name, Value: h.Value})
	}
	m.Body = e.Body
}

func inBase64(e mime.Entity) mime.Entity {
	var body []byte
	for line := range slices.Chunk(base64.StdEncoding.AppendEncode(nil, e.Body), lineSize) {
		body = append(append(body, line...), "\r\n"...)
	}
	return mime.Entity{Headers: append(slices.Clip(e.Headers), mime.Header{Name: transferEncoding, Value: "base64"}), Body: body}
}

// typeText writes a parameter that is not ASCII as RFC 2231 does.
func typeText(t mime.Type) string {
	t.Params = slices.Clone(t.Params)
	for i, p := range t.Params {
		if strings.ContainsFunc(p.Value, isNotPrintable) {
			t.Params[i] = mime.Header{Name: p.Name + "*", Value: "utf-8''" + strings.ReplaceAll(url.QueryEscape(p.Value), "+", "%20")}
		}
	}
	return t.String()
}

func isNotPrintable(r rune) bool { return r < ' ' || r > '~' }
