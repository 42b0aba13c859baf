package wsp

import (
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Names of the headers of parts and pushes that MMS uses.
const (
	ContentID          = "Content-ID"
	ContentLocation    = "Content-Location"
	ContentDisposition = "Content-Disposition"
	ApplicationID      = "X-Wap-Application-Id"
)

// MMSUserAgent is the application id that directs a push to the MMS client.
const MMSUserAgent = "x-wap-application:mms.ua"

const mmsUserAgentCode = 4

// Header is a header of a part or a push, as MIME would spell it. A well-known
// header with no name here has its octet as the name ("0x9A"), and the
// hexadecimal octets of its value as the value.
type Header struct{ Name, Value string }

// Headers is a list of headers in the order sent.
type Headers []Header

// Get returns the value of the first header of that name, in any letter case.
func (hs Headers) Get(name string) (string, bool) {
	for _, h := range hs {
		if strings.EqualFold(h.Name, name) {
			return h.Value, true
		}
	}
	return "", false
}

type namedHeader struct {
	code byte
	name string
}

// headerNames lists the code to write before any other of the same name.
func headerNames() []namedHeader {
	return []namedHeader{
		{0x8D, "Content-Length"}, {0x8E, ContentLocation}, {0xAE, ContentDisposition}, {0xAF, ApplicationID},
		{0xB0, "X-Wap-Content-URI"}, {0xB1, "X-Wap-Initiator-URI"}, {0xB4, "Push-Flag"}, {0xC0, ContentID},
		{0xC5, ContentDisposition},
	}
}

func isNumeric(name string) bool {
	return name == "Content-Length" || name == "Push-Flag" || name == ApplicationID
}

func dispositions() []string { return []string{"form-data", "attachment", "inline"} }

// headers reads to the end of the frame.
func (r *Reader) headers() Headers {
	var hs Headers
	for page := byte(1); r.More(); {
		switch c := r.Peek(); {
		case c == textQuote:
			r.Octet()
			page = r.Octet()
		case c != 0 && c <= lengthQuote:
			page = r.Octet()
		default:
			if h := r.header(page); r.fault == nil {
				hs = append(hs, h)
			}
		}
	}
	return hs
}

// header reads one header. Codes have their usual meaning on code page 1 only.
func (r *Reader) header(page byte) Header {
	if r.Peek() < highBit {
		name := r.Token()
		return Header{name, string(trimTextQuote(r.Terminated()))}
	}
	start, code := r.pos, r.Octet()
	for _, n := range headerNames() {
		if n.code != code || page != 1 {
			continue
		}
		quoted := r.Peek() == '"'
		value := r.headerValue(n.name)
		if n.name == ContentID {
			r.Check(KindPartContentID, start, quoted && strings.HasPrefix(value, "<") && strings.HasSuffix(value, ">"),
				fmt.Sprintf("Content-ID %.80q is not a Quoted-string in angle brackets", value))
		}
		return Header{n.name, value}
	}
	return Header{fmt.Sprintf("0x%02X", code), hex.EncodeToString(r.Skip())}
}

func trimTextQuote(text []byte) []byte {
	if len(text) > 1 && text[0] == textQuote && text[1] >= highBit {
		return text[1:]
	}
	return text
}

func (r *Reader) headerValue(name string) string {
	c := r.Peek()
	switch {
	case c == 0, c > lengthQuote && c < highBit:
		return r.anyText()
	case name == ContentDisposition && c <= lengthQuote:
		return r.disposition()
	case isNumeric(name):
		n := r.Integer()
		if name == ApplicationID && n == mmsUserAgentCode {
			return MMSUserAgent
		}
		return strconv.FormatUint(n, 10)
	case c >= highBit && name != ContentDisposition && r.unquotedText():
		return r.anyText()
	}
	return hex.EncodeToString(r.Skip())
}

func (r *Reader) disposition() (text string) {
	r.Framed(func() {
		if r.Peek() < highBit {
			text = r.anyText()
		} else if code := int(r.Short()); code < len(dispositions()) {
			text = dispositions()[code]
		} else {
			text = fmt.Sprintf("0x%02X", code)
		}
		text += FormatParams(r.params())
	})
	return text
}

func (hs Headers) append(b []byte) []byte {
	for _, h := range hs {
		b = h.append(b)
	}
	return b
}

func (h Header) append(b []byte) []byte {
	for _, n := range headerNames() {
		if strings.EqualFold(n.name, h.Name) {
			return appendHeaderValue(append(b, n.code), n.name, h.Value)
		}
	}
	if code, ok := parseCode(h.Name); ok && code >= highBit && code <= 0xFF {
		if value, err := hex.DecodeString(h.Value); err == nil {
			return append(append(b, byte(code)), value...)
		}
	}
	return AppendText(AppendText(b, h.Name), h.Value)
}

func appendHeaderValue(b []byte, name, value string) []byte {
	if n, err := strconv.ParseUint(value, 10, 64); err == nil && isNumeric(name) {
		return AppendInteger(b, n)
	}
	switch {
	case name == ApplicationID && value == MMSUserAgent:
		return AppendInteger(b, mmsUserAgentCode)
	case name == ContentID:
		return appendQuoted(b, value)
	case name == ContentDisposition:
		return appendDisposition(b, value)
	}
	return appendAnyText(b, value)
}

func appendDisposition(b []byte, text string) []byte {
	kind, params, err := CutParams(text)
	if err != nil {
		return appendAnyText(b, text)
	}
	value := appendAnyText(nil, kind)
	if code := slices.Index(dispositions(), kind); code >= 0 {
		value = AppendInteger(nil, uint64(code))
	}
	return AppendFramed(b, appendParams(value, params))
}
