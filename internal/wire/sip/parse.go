package sip

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Limits on what is read. They lie well above what real products send.
const (
	MaxHeadSize = 64 << 10
	MaxBodySize = 4 << 20
	MaxHeaders  = 512
)

// ErrNotSIP is returned for bytes whose first line is neither a request line nor a status line.
var ErrNotSIP = errors.New("not a SIP message")

var (
	anyRequestLine = regexp.MustCompile(`^[ \t]*([!-~]+)[ \t]+(.*?)[ \t]+(?i:SIP/\d+\.\d+)[ \t]*$`)
	anyStatusLine  = regexp.MustCompile(`^[ \t]*(?i:SIP/\d+\.\d+)[ \t]+(\d+)(?:[ \t](.*))?$`)
	requestLine    = regexp.MustCompile(`^` + tokenPattern + ` \S+ (?i:SIP/2\.0)$`)
	statusLine     = regexp.MustCompile(`^(?i:SIP/2\.0) [1-6]\d\d [^\x00-\x08\x0a-\x1f\x7f]*$`)
)

// Parse reads one message. It fails only when the first line shows that data is not SIP;
// every other fault is read past and left for Lint to report.
func Parse(data []byte) (*Message, error) {
	p := parser{data: data, msg: &Message{}}
	p.next = len(data) - len(bytes.TrimLeft(data, "\r\n"))
	p.head = string(data[:p.next+headLength(data[p.next:])])
	if err := p.startLine(); err != nil {
		return nil, err
	}
	p.msg.Headers = make(Headers, 0, min(strings.Count(p.head[p.next:], "\n"), 32))
	p.headers()
	p.body()
	return p.msg, nil
}

// headLength returns a length within which the headers end.
func headLength(data []byte) int {
	if at := bytes.Index(data, []byte("\n\r\n")); at >= 0 {
		return at + 3
	}
	return len(data)
}

type parser struct {
	data   []byte
	head   string // the start of data, which all names and values share
	next   int
	msg    *Message
	bareLF bool
}

func (p *parser) problem(kind fault.Kind, field fault.Field, offset int, format string, args ...any) {
	p.msg.problems = append(p.msg.problems, fault.New(kind, field, offset, format, args...))
}

// line returns the next line, and whether it had a line end.
func (p *parser) line() (string, bool) {
	rest := p.head[p.next:]
	end := strings.IndexByte(rest, '\n')
	if end < 0 {
		p.next = len(p.data)
		return rest, false
	}
	text, crlf := strings.CutSuffix(rest[:end], "\r")
	if !crlf && !p.bareLF {
		p.bareLF = true
		p.problem(fault.Malformed, fault.Line("line end", p.data, p.next), p.next+end, "a line ends with LF, not CRLF")
	}
	p.next += end + 1
	return text, true
}

func (p *parser) startLine() error {
	at := p.next
	line, _ := p.line()
	p.msg.start = fault.Span{From: at, To: at + len(line)}
	if p.msg.readUsualStart(line) {
		return nil
	}
	if m := anyStatusLine.FindStringSubmatch(line); m != nil {
		if len(m[1]) == 3 {
			p.msg.Status, _ = strconv.Atoi(m[1])
		}
		p.msg.Reason = m[2]
		if !statusLine.MatchString(line) {
			p.problem(fault.Malformed, p.msg.StartField(), at, "the status line %s is malformed", excerpt.Quote(line))
		}
		return nil
	}
	if m := anyRequestLine.FindStringSubmatch(line); m != nil {
		p.msg.Method, p.msg.URI = m[1], m[2]
		if !requestLine.MatchString(line) {
			p.problem(fault.Malformed, p.msg.StartField(), at, "the request line %s is malformed", excerpt.Quote(line))
		}
		return nil
	}
	return fmt.Errorf("%w: it starts with %s", ErrNotSIP, excerpt.Quote(line))
}

func (p *parser) headers() {
	for lines := 0; ; lines++ {
		at := p.next
		line, ended := p.line()
		switch {
		case line == "" && ended:
			return
		case lines == MaxHeaders:
			p.problem(fault.Forbidden, fault.Line("header line", p.data, at), at, "there are more than %d header lines", MaxHeaders)
			p.next = len(p.data)
			return
		case line != "":
			p.header(at, line)
		}
		if !ended {
			p.problem(fault.Missing, fault.Absent("empty line"), p.next, "no empty line ends the headers")
			return
		}
	}
}

func (p *parser) header(at int, line string) {
	if n := len(p.msg.Headers); n > 0 && (line[0] == ' ' || line[0] == '\t') {
		last := &p.msg.Headers[n-1]
		last.Value = trim(last.Value + " " + trim(line))
		last.End = at + len(line)
		return
	}
	name, value, found := strings.Cut(line, ":")
	if !found || !isToken(strings.TrimRight(name, " \t")) {
		p.problem(fault.Malformed, fault.Line("header line", p.data, at), at, "%s is not a header line", excerpt.Quote(line))
		return
	}
	p.msg.Headers = append(p.msg.Headers, Header{Name: trim(name), Value: trim(value), Offset: at, End: at + len(line)})
}

func (p *parser) body() {
	rest := p.data[p.next:]
	p.msg.Body = rest
	p.msg.BodyOffset = p.next
	length, ok := p.msg.Number("Content-Length")
	switch {
	case !ok:
	case length > int64(len(rest)):
		p.problem(fault.Wrong, p.msg.Field("Content-Length"), p.next, "Content-Length is %d, but the body has %d bytes", length, len(rest))
	default:
		// A receiver discards what follows the body in a datagram (RFC 3261 18.3). Unless that is
		// padding or a second request, it is the rest of the body.
		p.msg.Body = rest[:length]
		extra, _, _ := bytes.Cut(bytes.Trim(rest[length:], "\r\n\x00"), []byte("\r\n"))
		if len(extra) > 0 && !requestLine.Match(extra) {
			p.problem(fault.Wrong, p.msg.Field("Content-Length"), p.next, "Content-Length is %d, but %d bytes follow the headers", length, len(rest))
		}
	}
}

// IsKeepAlive reports whether a datagram only holds a flow open: line ends, NULs, or STUN (RFC 5626 3.5).
func IsKeepAlive(data []byte) bool {
	stun := len(data) >= 20 && data[0] < 0x40 && string(data[4:8]) == "\x21\x12\xa4\x42"
	return stun || len(bytes.Trim(data, "\r\n\x00 ")) == 0
}
