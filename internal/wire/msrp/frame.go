// Package msrp reads and writes the frames of the Message Session Relay Protocol (RFC 4975, RFC 4976).
// It reads past faults, and never needs a whole chunk in memory.
package msrp

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// The methods.
const (
	SEND   = "SEND"
	REPORT = "REPORT"
	AUTH   = "AUTH"
)

// A Flag ends a frame, and says what becomes of its message.
type Flag byte

// The flags. A frame that lacks its end line has none.
const (
	More    Flag = '+'
	Last    Flag = '$'
	Aborted Flag = '#'
)

// MaxUninterrupted is the largest body whose Byte-Range may state its end (RFC 4975 7.1.1).
const MaxUninterrupted = 2048

const dashes = "-------"

// A Header is one header line, with its name as it was written.
type Header struct {
	Name, Value string
	Offset, End int // of the line, in a frame that was read
}

// A Frame is a request if it has a Method, and a response otherwise.
type Frame struct {
	ID      string // of the transaction
	Method  string
	Status  int
	Comment string
	Headers []Header
	Body    []byte // nil for none, which is not the same as an empty one
	Flag    Flag
	// Gap is the end of the body, if only its start was kept.
	Gap Gap

	BodyOffset int
	startEnd   int // where the first line ends
	endLine    fault.Span
	problems   []fault.Problem
}

// Size returns the length that the body had on the wire.
func (f *Frame) Size() int64 { return int64(len(f.Body)) + f.Gap.Size }

// Get returns the value of the first header with the given name, or "".
func (f *Frame) Get(name string) string {
	h, _ := f.Find(name)
	return h.Value
}

// Find returns the first header with the given name, in any letter case.
func (f *Frame) Find(name string) (Header, bool) {
	if i := f.index(name); i >= 0 {
		return f.Headers[i], true
	}
	return Header{}, false
}

// Has reports whether a header is present.
func (f *Frame) Has(name string) bool { return f.index(name) >= 0 }

func (f *Frame) index(name string) int {
	return slices.IndexFunc(f.Headers, func(h Header) bool { return strings.EqualFold(h.Name, name) })
}

// Set replaces a header, or adds it before Content-Type, which must stay last. With no value it removes the header.
func (f *Frame) Set(name string, values ...string) {
	at := f.index(name)
	f.Headers = slices.DeleteFunc(slices.Clone(f.Headers), func(h Header) bool { return strings.EqualFold(h.Name, name) })
	if at < 0 {
		if at = f.index("Content-Type"); at < 0 {
			at = len(f.Headers)
		}
	}
	for i, value := range values {
		f.Headers = slices.Insert(f.Headers, at+i, Header{Name: name, Value: value})
	}
}

// To returns what can be read of To-Path.
func (f *Frame) To() Path {
	path, _ := ParsePath(f.Get("To-Path"))
	return path
}

// From returns what can be read of From-Path.
func (f *Frame) From() Path {
	path, _ := ParsePath(f.Get("From-Path"))
	return path
}

// WantsReport reports whether the frame asks for a success report.
func (f *Frame) WantsReport() bool { return strings.EqualFold(f.Get("Success-Report"), "yes") }

// FailureReport returns yes, no or partial.
func (f *Frame) FailureReport() string {
	return strings.ToLower(cmp.Or(f.Get("Failure-Report"), "yes"))
}

// Expects reports whether a response with the given status may be sent to this request (RFC 4975 7.1.2, 7.1.4).
func (f *Frame) Expects(status int) bool {
	return f.Method != REPORT && f.FailureReport() != "no" && (f.FailureReport() != "partial" || status != 200)
}

// Reported returns the code in the Status header of a REPORT, or 0.
func (f *Frame) Reported() int {
	fields := strings.Fields(f.Get("Status"))
	if len(fields) < 2 || fields[0] != "000" {
		return 0
	}
	code, _ := strconv.Atoi(fields[1])
	return code
}

// NewRequest starts a request that has no body.
func NewRequest(id, method string, to, from Path) *Frame {
	return &Frame{ID: id, Method: method, Flag: Last, Headers: []Header{{Name: "To-Path", Value: to.String()}, {Name: "From-Path", Value: from.String()}}}
}

// Response starts the response to a request. That to a SEND goes back one hop only (RFC 4975 7.2).
func (f *Frame) Response(status int) *Frame {
	to, from := f.From(), f.To()
	if f.Method == SEND {
		to = to[:min(len(to), 1)]
	}
	response := NewRequest(f.ID, "", to, from[:min(len(from), 1)])
	response.Status, response.Comment = status, Comment(status)
	return response
}

// Report returns the REPORT on some bytes of the message that this SEND belongs to.
func (f *Frame) Report(id string, status int, bytes Range) *Frame {
	from := f.To()
	report := NewRequest(id, REPORT, f.From(), from[:min(len(from), 1)])
	report.Set("Message-ID", f.Get("Message-ID"))
	report.Set("Byte-Range", bytes.String())
	report.Set("Status", strings.TrimSpace(fmt.Sprintf("000 %d %s", status, Comment(status))))
	return report
}

// Comment returns the usual text for a status code.
func Comment(status int) string {
	return map[int]string{
		200: "OK", 400: "Bad Request", 401: "Unauthorized", 403: "Forbidden", 408: "Timeout", 413: "Stop Sending",
		415: "Unsupported Media Type", 481: "No Such Session", 501: "Unknown Method", 506: "Session In Use",
	}[status]
}

// StartLine returns the first line, without its line end.
func (f *Frame) StartLine() string {
	if f.Method != "" {
		return "MSRP " + f.ID + " " + f.Method
	}
	return strings.TrimSuffix(fmt.Sprintf("MSRP %s %03d %s", f.ID, f.Status, f.Comment), " ")
}

// Bytes writes the frame. With no flag it has no end line.
func (f *Frame) Bytes() []byte {
	out := append(make([]byte, 0, len(f.Body)+512), f.StartLine()+"\r\n"...)
	for _, h := range f.Headers {
		out = append(out, h.Name+": "+h.Value+"\r\n"...)
	}
	if f.Body != nil {
		out = append(append(append(out, "\r\n"...), f.Body...), "\r\n"...)
	}
	if f.Flag != 0 {
		out = append(out, dashes+f.ID+string(rune(f.Flag))+"\r\n"...)
	}
	return out
}

// Collides reports whether a body holds the start of a transaction's end line, so that it needs another id.
func Collides(body []byte, id string) bool { return bytes.Contains(body, []byte(dashes+id)) }
