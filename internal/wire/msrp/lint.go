package msrp

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// maxOtherBody is the largest body of a request other than SEND.
const maxOtherBody = 10240

var (
	ident       = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9.+%=-]{3,31}$`)
	statusValue = regexp.MustCompile(`^\d{3} \d{3}(?: .*)?$`)
	mediaType   = regexp.MustCompile(`^[^\s/;]+/[^\s/;]+\s*(?:;.*)?$`)
)

// Lint lists what makes the frame invalid, whatever came before it.
func (f *Frame) Lint() []fault.Problem {
	l := *f
	l.problems = slices.Clone(f.problems)
	if !ident.MatchString(f.ID) {
		l.problem(fault.Malformed, f.StartField(), len("MSRP "), "the transaction id %.60q is not 4 to 32 letters, digits and .-+%%=", f.ID)
	}
	if f.Flag == 0 {
		l.problem(fault.Missing, fault.Absent("end line"), f.end(), "the end line %s%s is missing", dashes, f.ID)
	}
	l.lintPaths()
	l.lintValues()
	l.lintBody()
	switch f.Method {
	case SEND:
		l.require("Message-ID")
		l.lintRange()
	case REPORT:
		l.require("Message-ID", "Status")
		l.forbid("Success-Report", "Failure-Report")
	case "":
		if f.Flag != Last && f.Flag != 0 {
			l.problem(fault.Wrong, f.EndField(), f.end(), "a response ends in %c, not $", f.Flag)
		}
	}
	slices.SortStableFunc(l.problems, func(a, b fault.Problem) int { return a.Offset - b.Offset })
	return l.problems
}

func (f *Frame) end() int {
	if f.Body != nil || len(f.Headers) == 0 {
		return f.BodyOffset + len(f.Body)
	}
	last := f.Headers[len(f.Headers)-1]
	return last.Offset + len(last.Name+": "+last.Value)
}

func (f *Frame) advise(kind fault.Kind, field fault.Field, offset int, format string, args ...any) {
	f.problem(kind, field, offset, format, args...)
	f.problems[len(f.problems)-1].Advisory = true
}

func (f *Frame) require(names ...string) {
	for _, name := range names {
		if !f.Has(name) {
			f.problem(fault.Missing, fault.Absent(name), 0, "%s is missing", name)
		}
	}
}

func (f *Frame) forbid(names ...string) {
	for _, name := range names {
		if h, found := f.Find(name); found {
			f.problem(fault.Forbidden, f.Field(name), h.Offset, "a %s must not have %s", f.Method, name)
		}
	}
}

func (f *Frame) lintPaths() {
	f.require("To-Path", "From-Path")
	for i, name := range []string{"To-Path", "From-Path"} {
		h, found := f.Find(name)
		if _, err := ParsePath(h.Value); found && err != nil {
			f.problem(fault.Malformed, f.Field(name), h.Offset, "%s: %v", name, err)
		}
		if found && f.index(name) != i && f.Has("To-Path") {
			f.problem(fault.Misplaced, f.Field(name), h.Offset, "To-Path and From-Path must be the first two headers, in that order")
			return
		}
	}
}

func (f *Frame) lintValues() {
	for _, h := range f.Headers {
		valid, value := true, strings.ToLower(h.Value)
		switch strings.ToLower(h.Name) {
		case "message-id":
			// The RFC suggests base 64, which this syntax does not hold, and products send whole UUIDs.
			if valid = value != ""; valid && !ident.MatchString(value) {
				f.advise(fault.Malformed, f.Field("Message-ID"), h.Offset, "the Message-ID %.60q is not 4 to 32 letters, digits and .-+%%=", h.Value)
			}
		case "success-report":
			valid = value == "yes" || value == "no"
		case "failure-report":
			valid = value == "yes" || value == "no" || value == "partial"
		case "status":
			valid = statusValue.MatchString(value)
		case "content-type":
			valid = mediaType.MatchString(value)
		case "byte-range":
			_, err := ParseRange(value)
			valid = err == nil
		}
		if !valid {
			f.problem(fault.Malformed, fault.At(h.Name, h.Offset, h.End), h.Offset, "%.60q is not a value of %s", h.Value, h.Name)
		}
	}
}

func (f *Frame) lintBody() {
	contentType, typed := f.Find("Content-Type")
	switch {
	case f.Body == nil && typed && f.Flag != 0:
		f.problem(fault.Forbidden, f.Field("Content-Type"), contentType.Offset, "there is a Content-Type but no body")
	case f.Body == nil:
	case f.Method == "":
		f.problem(fault.Forbidden, f.BodyField(), f.BodyOffset, "a response has a body, or an empty line before its end line")
	case !typed:
		f.problem(fault.Missing, fault.Absent("Content-Type"), f.BodyOffset, "there is a body but no Content-Type")
	case f.index("Content-Type") != len(f.Headers)-1:
		f.problem(fault.Misplaced, f.Field("Content-Type"), contentType.Offset, "Content-Type is not the last header")
	case f.Method != SEND && f.Size() > maxOtherBody:
		f.problem(fault.Forbidden, f.BodyField(), f.BodyOffset, "the body of a %s has more than %d bytes", f.Method, maxOtherBody)
	}
}

func (f *Frame) lintRange() {
	h, _ := f.Find("Byte-Range")
	r, err := ParseRange(h.Value)
	end := r.Start + f.Size() - 1
	switch {
	case err != nil || f.Flag == 0:
	case r.Start == 0:
		f.problem(fault.Malformed, f.Field("Byte-Range"), h.Offset, "Byte-Range %s starts at 0, and the first byte is 1", r)
	case r.End != Unknown && r.End != end && (f.Flag != Aborted || end > r.End):
		f.problem(fault.Wrong, f.Field("Byte-Range"), h.Offset, "Byte-Range is %s, but the body has %d bytes and so ends at %d", r, f.Size(), end)
	case r.Total != Unknown && end > r.Total:
		f.problem(fault.Wrong, f.Field("Byte-Range"), h.Offset, "Byte-Range is %s, but the body runs to byte %d", r, end)
	case r.Total != Unknown && f.Flag == Last && end != r.Total:
		f.problem(fault.Wrong, f.Field("Byte-Range"), h.Offset, "Byte-Range is %s, but the message ends with $ at byte %d", r, end)
	case r.End != Unknown && f.Size() > MaxUninterrupted:
		// The examples of RFC 5547 do it too.
		f.advise(fault.Malformed, f.Field("Byte-Range"), h.Offset, "a chunk of more than %d bytes must have * for its end, and Byte-Range is %s", MaxUninterrupted, r)
	}
}
