package mms

import (
	"regexp"
	"strings"
)

// The mailbox of RFC 2822 3.4, once comments are gone. Package net/mail would
// let in obsolete forms and groups, and refuse some comments and literals.
const (
	atomText      = "[\\w!#$%&'*+/=?^`{|}~-]"
	dotAtom       = atomText + `+(?:\.` + atomText + `+)*`
	quotedString  = `"(?:[^"\\]|\\.)*"`
	domainLiteral = `\[(?:[^\[\]\\]|\\.)*\]`
	addrSpec      = `\s*(` + dotAtom + `|` + quotedString + `)\s*@\s*(` + dotAtom + `|` + domainLiteral + `)\s*`
	// An Encoded-string can carry a display name in any script.
	phrase = `(?:` + atomText + `|[^[:ascii:]]|\s|` + quotedString + `)*`
)

var (
	addrSpecPattern   = regexp.MustCompile(`^()` + addrSpec + `$`)
	nameAddrPattern   = regexp.MustCompile(`^(` + phrase + `)<` + addrSpec + `>\s*$`)
	needlessQuotation = regexp.MustCompile(`^"(` + dotAtom + `)"@`)
)

func parseMailbox(text string) (Address, bool) {
	text, balanced := stripComments(text)
	m := addrSpecPattern.FindStringSubmatch(text)
	if m == nil {
		m = nameAddrPattern.FindStringSubmatch(text)
	}
	if m == nil || !balanced {
		return Address{}, false
	}
	return Address{Kind: Email, Value: m[2] + "@" + m[3], Name: strings.TrimSpace(m[1])}, true
}

// stripComments puts a space in place of each comment. Comments nest.
func stripComments(text string) (stripped string, balanced bool) {
	var out strings.Builder
	var closer rune // of the quoted string or domain literal we are in
	depth, escaped := 0, false
	for _, c := range text {
		switch {
		case escaped:
			escaped = false
		case c == '\\':
			escaped = true
		case closer != 0:
			if c == closer {
				closer = 0
			}
		case c == '(':
			depth++
		case c == ')' && depth > 0:
			depth--
			c = ' '
		case c == '"' && depth == 0:
			closer = '"'
		case c == '[' && depth == 0:
			closer = ']'
		}
		if depth == 0 {
			out.WriteRune(c)
		}
	}
	return out.String(), depth == 0
}

// canonicalMailbox leaves the case of the local part, which may matter.
func canonicalMailbox(address string) string {
	address = needlessQuotation.ReplaceAllString(address, "$1@")
	at := strings.LastIndexByte(address, '@') + 1
	return address[:at] + strings.ToLower(address[at:])
}
