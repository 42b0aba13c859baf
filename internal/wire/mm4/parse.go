package mm4

import (
	"bytes"
	"errors"
	"regexp"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// MaxHeadSize is how much of a mail is read as headers. What lies beyond is left in Body, with a problem.
const MaxHeadSize = 256 << 10

// ASCII is what a problem has as Expected if a header holds other bytes.
const ASCII = "ASCII"

// ErrNotMail is returned for bytes that have no header.
var ErrNotMail = errors.New("not a mail")

var headerStart = regexp.MustCompile(`^([!-9;-~]+)[ \t]*:`)

// Parse reads a mail, and shares memory with data. It fails only when no header comes before the
// first empty line; every other fault is read past. Lines may end with LF.
func Parse(data []byte) (*Mail, error) {
	m := &Mail{parsed: true}
	stray := 0 // bytes since the last header that belong to none
	for at := 0; at < len(data); {
		lines := nextField(data[at:])
		if lines == "\r\n" || lines == "\n" {
			if stray == 0 {
				m.gap = lines
			}
			break
		}
		if at+len(lines) > MaxHeadSize {
			m.problem(fault.Forbidden, fault.Line("header line", data, at), at, "the headers pass %d bytes", MaxHeadSize)
			break
		}
		if start := headerStart.FindStringSubmatch(lines); start != nil {
			value := trim(strings.ReplaceAll(strings.ReplaceAll(lines[len(start[0]):], "\r\n", ""), "\n", ""))
			m.header(Header{start[1], value, at, at + len(strings.TrimRight(lines, "\r\n")), string(data[at-stray : at+len(lines)]), start[1] + ":" + value}, stray)
			m.BodyOffset, stray = at+len(lines), 0
		} else {
			stray += len(lines)
		}
		at += len(lines)
	}
	if len(m.Headers) == 0 {
		return nil, ErrNotMail
	}
	if stray > 0 {
		m.problem(fault.Malformed, fault.Line("header line", data, m.BodyOffset), m.BodyOffset, "no empty line stands between the headers and the body")
	}
	m.BodyOffset += len(m.gap)
	m.Body = data[m.BodyOffset:]
	if at := bareLF.FindIndex(data[:m.BodyOffset]); at != nil {
		m.problem(fault.Malformed, fault.Line("line end", data, at[0]), at[1]-1, "a line ends with LF, not CRLF")
	}
	return m, nil
}

var bareLF = regexp.MustCompile(`[^\r]\n`)

// nextField returns a line together with the lines that continue it.
func nextField(data []byte) string {
	end := 0
	for line := range bytes.Lines(data) {
		if end > 0 && line[0] != ' ' && line[0] != '\t' {
			break
		}
		if end += len(line); string(line) == "\r\n" || string(line) == "\n" {
			break
		}
	}
	return string(data[:end])
}

func (m *Mail) header(h Header, stray int) {
	if stray > 0 {
		m.problem(fault.Malformed, fault.At("header line", h.Offset-stray, h.Offset), h.Offset-stray, "%s is not a header line", excerpt.Quote(strings.TrimRight(h.raw[:stray], "\r\n")))
	}
	if at := strings.IndexFunc(h.raw[stray:], isNotASCII); at >= 0 {
		problem := fault.New(fault.Malformed, h.Field(), h.Offset+at, "%s holds bytes that are not ASCII", h.Name)
		problem.Expected = ASCII
		m.Problems = append(m.Problems, problem)
	}
	if !strings.HasSuffix(h.raw, "\n") {
		m.problem(fault.Malformed, h.Field(), h.Offset+len(h.raw)-stray, "the mail ends inside %s", h.Name)
	}
	m.Add(h)
}

func (m *Mail) problem(kind fault.Kind, field fault.Field, offset int, format string, args ...any) {
	m.Problems = append(m.Problems, fault.New(kind, field, offset, format, args...))
}

func isNotASCII(r rune) bool { return r > 0x7F }

func trim(text string) string { return strings.Trim(text, " \t") }
