package wsp

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Param is a parameter as MIME would spell it. Well-known ones have lower-case names.
type Param struct{ Name, Value string }

const (
	paramQ           = 0x00
	paramCharset     = 0x01
	paramRelatedType = 0x09
)

// paramNames is indexed by code. WSP 1.4 gave several parameters a second one.
func paramNames() []string {
	return []string{
		paramQ: "q", paramCharset: "charset", 0x02: "level", 0x03: "type", 0x05: "name", 0x06: "filename",
		0x07: "differences", 0x08: "padding", paramRelatedType: "type", 0x0A: "start", 0x0B: "start-info",
		0x0C: "comment", 0x0D: "domain", 0x0E: "max-age", 0x0F: "path", 0x10: "secure", 0x11: "sec", 0x12: "mac",
		0x13: "creation-date", 0x14: "modification-date", 0x15: "read-date", 0x16: "size", 0x17: "name",
		0x18: "filename", 0x19: "start", 0x1A: "start-info", 0x1B: "comment", 0x1C: "domain", 0x1D: "path",
	}
}

// textParamCode returns the older code of a text parameter, which every peer knows.
func textParamCode(name string) (uint64, bool) {
	names := paramNames()
	for _, code := range []uint64{0x05, 0x06, 0x0A, 0x0B, 0x0C, 0x0D, 0x0F} {
		if names[code] == name {
			return code, true
		}
	}
	return 0, false
}

func (r *Reader) params() []Param {
	var params []Param
	for r.More() {
		params = append(params, r.param())
	}
	return params
}

func (r *Reader) param() Param {
	if c := r.Peek(); c > lengthQuote && c < highBit {
		name := r.Token()
		return Param{name, r.paramValue(strings.ToLower(name))}
	}
	code := r.Integer()
	if code == paramQ {
		return Param{"q", quality(r.Uintvar())}
	}
	name := fmt.Sprintf("0x%02X", code)
	if names := paramNames(); code < uint64(len(names)) && names[code] != "" {
		name = names[code]
	}
	return Param{name, r.paramValue(name)}
}

// paramValue accepts text for every parameter, as the grammar does.
func (r *Reader) paramValue(name string) string {
	_, textual := textParamCode(name)
	switch c := r.Peek(); {
	case c == 0, c > lengthQuote && c < highBit, textual && c >= highBit && r.unquotedText():
		return r.anyText()
	case name == "charset":
		return r.Charset().String()
	case name == "type":
		return r.Media()
	case name == "level" && c >= highBit:
		return VersionText(r.Short())
	case strings.HasSuffix(name, "-date"):
		return dateText(r.Integer())
	}
	return strconv.FormatUint(r.Integer(), 10)
}

// unquotedText tells a name that lacks its quote from a Short-integer.
func (r *Reader) unquotedText() bool {
	ahead := *r
	return len(ahead.Terminated()) > 0
}

func quality(n uint64) string {
	q := (float64(n) - 100) / 1000
	if n <= 100 {
		q = (float64(n) - 1) / 100
	}
	return strconv.FormatFloat(q, 'f', -1, 64)
}

// VersionText spells a version octet: three bits of major, and four of minor with 15 for none.
func VersionText(v byte) string {
	major, minor := v>>4&7, v&15
	if minor == 15 {
		return strconv.Itoa(int(major))
	}
	return fmt.Sprintf("%d.%d", major, minor)
}

// LastDate is the last second of the year 9999, beyond which dates cannot be spelled.
const LastDate = 253402300799

func dateText(seconds uint64) string {
	return time.Unix(int64(min(seconds, LastDate)), 0).UTC().Format(time.RFC3339)
}

func appendParams(b []byte, params []Param) []byte {
	for _, p := range params {
		b = p.append(b)
	}
	return b
}

func (p Param) append(b []byte) []byte {
	if code, ok := textParamCode(p.Name); ok {
		return appendAnyText(AppendInteger(b, code), p.Value)
	}
	if charset, ok := ParseCharset(p.Value); ok && p.Name == "charset" {
		return charset.Append(AppendInteger(b, paramCharset))
	}
	if p.Name == "type" {
		return AppendMedia(AppendInteger(b, paramRelatedType), p.Value)
	}
	if code, ok := parseCode(p.Name); ok && code != paramQ {
		b = AppendInteger(b, code)
	} else {
		b = AppendText(b, p.Name)
	}
	if p.Value == "" || IsToken(p.Value) {
		return AppendText(b, p.Value)
	}
	return appendQuoted(b, p.Value)
}

// FormatParams spells parameters as MIME does, each after a semicolon.
func FormatParams(params []Param) string {
	var out strings.Builder
	for _, p := range params {
		value := Readable(p.Value)
		if !IsToken(value) {
			value = `"` + strings.ReplaceAll(strings.ReplaceAll(value, `\`, `\\`), `"`, `\"`) + `"`
		}
		out.WriteString("; " + Readable(p.Name) + "=" + value)
	}
	return out.String()
}

var (
	paramPattern  = regexp.MustCompile(`(?s)^\s*([^\s=;]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;"]*))\s*(?:;|$)`)
	escapePattern = regexp.MustCompile(`(?s)\\(.)`)
)

// CutParams splits text such as `inline; filename=a.txt`. Unlike package mime
// it keeps the order, letter case and repeats of the parameters.
func CutParams(text string) (head string, params []Param, err error) {
	head, rest, _ := strings.Cut(text, ";")
	for strings.TrimSpace(rest) != "" {
		m := paramPattern.FindStringSubmatch(rest)
		if m == nil {
			return "", nil, fmt.Errorf("%q is not a list of name=value parameters", rest)
		}
		params = append(params, Param{m[1], escapePattern.ReplaceAllString(m[2], "$1") + m[3]})
		rest = rest[len(m[0]):]
	}
	return strings.TrimSpace(head), params, nil
}
