package httpmsg

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

const tokenPattern = "[A-Za-z0-9!#$%&'*+.^_`|~-]+"

var (
	anyRequestLine = regexp.MustCompile(`^[ \t]*([!-~]+)[ \t]+(.*?)[ \t]+((?i:HTTP)/\d+(?:\.\d+)?)[ \t]*$`)
	anyStatusLine  = regexp.MustCompile(`^[ \t]*((?i:HTTP)/\d+(?:\.\d+)?)[ \t]+(\d+)(?:[ \t](.*))?$`)
	requestLine    = regexp.MustCompile(`^` + tokenPattern + ` [!-~]+ HTTP/1\.\d$`)
	statusLine     = regexp.MustCompile(`^HTTP/1\.\d [1-9]\d\d [^\x00-\x08\x0a-\x1f\x7f]*$`)
	headerLine     = regexp.MustCompile(`^(` + tokenPattern + `)([ \t]*):(.*)$`)
)

func (r *reader) head() error {
	var at int
	var line string
	var err error
	for line == "" && err == nil {
		at = len(r.raw)
		line, err = r.line()
	}
	if r.started = r.startLine(at, line); !r.started {
		if err != nil {
			return err
		}
		return fmt.Errorf("%w: it starts with %s", ErrNotHTTP, excerpt.Quote(line))
	}
	if err == nil {
		r.msg.Headers, err = r.headers()
	}
	if errors.Is(err, io.EOF) {
		r.problem(fault.Missing, fault.Absent("empty line"), len(r.raw), "no empty line ends the headers")
	}
	return err
}

func (r *reader) startLine(at int, line string) bool {
	r.msg.start = fault.Span{From: at, To: at + len(line)}
	if m := anyStatusLine.FindStringSubmatch(line); m != nil {
		r.msg.Version, r.msg.Reason = m[1], m[3]
		if len(m[2]) == 3 {
			r.msg.Status, _ = strconv.Atoi(m[2])
		}
		if !statusLine.MatchString(line) {
			r.problem(fault.Malformed, r.msg.StartField(), at, "the status line %s is malformed", excerpt.Quote(line))
		}
		return true
	}
	m := anyRequestLine.FindStringSubmatch(line)
	if m == nil {
		return false
	}
	r.msg.Method, r.msg.Target, r.msg.Version = m[1], m[2], m[3]
	if !requestLine.MatchString(line) {
		r.problem(fault.Malformed, r.msg.StartField(), at, "the request line %s is malformed", excerpt.Quote(line))
	}
	return true
}

// headers reads header lines up to the empty line.
func (r *reader) headers() ([]Header, error) {
	var headers []Header
	for start := len(r.raw); ; {
		at := len(r.raw)
		if at-start > MaxHeadSize {
			return headers, fmt.Errorf("%w: its trailers pass %d bytes", ErrTooLarge, MaxHeadSize)
		}
		line, err := r.line()
		if line != "" {
			headers = r.header(headers, at, line)
		}
		if line == "" || err != nil {
			return headers, err
		}
	}
}

func (r *reader) header(headers []Header, at int, line string) []Header {
	if strings.ContainsAny(line, "\x00\r") {
		r.problem(fault.Malformed, fault.Line("header line", r.raw, at), at, "the line %s holds a NUL or a bare CR", excerpt.Quote(line))
	}
	// Folding is obsolete, but RFC 2616, which the MMS specs cite, allows it.
	if n := len(headers); n > 0 && (line[0] == ' ' || line[0] == '\t') {
		headers[n-1].Value = trim(headers[n-1].Value + " " + trim(line))
		headers[n-1].End = at + len(line)
		return headers
	}
	m := headerLine.FindStringSubmatch(line)
	if m == nil {
		r.problem(fault.Malformed, fault.Line("header line", r.raw, at), at, "%s is not a header line", excerpt.Quote(line))
		return headers
	}
	if m[2] != "" {
		r.problem(fault.Malformed, fault.Line(m[1], r.raw, at), at, "white space stands between %s and its colon", excerpt.Quote(m[1]))
	}
	return append(headers, Header{Name: m[1], Value: trim(m[3]), Offset: at, End: at + len(line)})
}
