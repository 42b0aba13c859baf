package mime

import (
	"bytes"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// MaxParts is how many parts of one multipart body are read.
const MaxParts = 4096

// Join writes a multipart body. The boundary must occur in no part.
func Join(boundary string, parts ...Entity) []byte {
	var out []byte
	for _, part := range parts {
		out = append(out, "--"+boundary+"\r\n"...)
		out = append(append(out, part.Bytes()...), "\r\n"...)
	}
	return append(out, "--"+boundary+"--\r\n"...)
}

// Split reads the parts of a multipart body (RFC 2046 5.1.1). Offsets count from the start of body.
func Split(boundary string, body []byte) ([]Entity, []fault.Problem) {
	if boundary == "" {
		return nil, []fault.Problem{fault.New(fault.Malformed, fault.Beside("Content-Type"), 0, "the multipart type has no boundary parameter")}
	}
	s := splitter{body: body, start: -1}
	next, delimiter := 0, []byte("--"+boundary)
	for line := range bytes.Lines(body) {
		at := next
		next += len(line)
		rest, found := bytes.CutPrefix(line, delimiter)
		rest, closing := bytes.CutPrefix(rest, []byte("--"))
		if !found || len(bytes.TrimRight(rest, " \t\r\n")) > 0 {
			continue
		}
		s.endPart(at)
		switch {
		case closing && s.start < 0:
			return nil, []fault.Problem{fault.New(fault.Missing, fault.Absent("part"), at, "the multipart has no parts")}
		case closing:
			return s.parts, s.problems
		case len(s.parts) == MaxParts:
			return s.parts, append(s.problems, fault.New(fault.Forbidden, fault.At("part", at, len(body)), at, "there are more than %d parts", MaxParts))
		}
		s.start = next
	}
	if s.start < 0 {
		return nil, []fault.Problem{fault.New(fault.Missing, fault.Absent("boundary"), 0, "the boundary %q never occurs", boundary)}
	}
	if len(bytes.TrimSpace(body[s.start:])) > 0 {
		s.add(len(body))
	}
	return s.parts, append(s.problems, fault.New(fault.Missing, fault.Absent("closing boundary"), len(body), "the closing boundary is missing"))
}

type splitter struct {
	body     []byte
	start    int // of the part being read, or -1 in the preamble
	parts    []Entity
	problems []fault.Problem
}

// endPart closes the part before a boundary line. The line end before that line belongs to the boundary.
func (s *splitter) endPart(boundary int) {
	if s.start < 0 {
		return
	}
	end := boundary - 2
	if !bytes.HasSuffix(s.body[:boundary], []byte("\r\n")) {
		end++
		s.problems = append(s.problems, fault.New(fault.Malformed, fault.Line("boundary", s.body, boundary), end, "LF, not CRLF, comes before a boundary"))
	}
	s.add(max(end, s.start))
}

func (s *splitter) add(end int) {
	part, problems := Parse(s.body[s.start:end])
	for _, problem := range problems {
		problem.Offset += s.start
		s.problems = append(s.problems, problem.In(fault.At("part", s.start, end)))
	}
	part.Offset += s.start
	s.parts = append(s.parts, part)
}
