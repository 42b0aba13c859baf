package mime

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/mmspec/mmspec/internal/wire/header"
)

// A Type is a media type in lower case, with its parameters in order and without quotes.
type Type struct {
	Media  string
	Params []Header
}

var (
	parameter  = regexp.MustCompile(`[; \t]([^\s;="]+)[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*))`)
	quotedPair = regexp.MustCompile(`\\(.)`)
	token      = regexp.MustCompile("^[A-Za-z0-9!#$%&'*+.^_`{|}~-]+$")
)

// ParseType reads what it can of a Content-Type value.
func ParseType(text string) Type {
	media, _, _ := strings.Cut(text, ";")
	t := Type{Media: strings.ToLower(media)}
	if strings.ContainsFunc(media, unicode.IsSpace) {
		t.Media = strings.Join(strings.Fields(t.Media), "")
	}
	var usual bool
	if t.Params, usual = usualParameters(text[len(media):]); !usual {
		t.Params = anyParameters(text[len(media):])
	}
	return t
}

func anyParameters(text string) (params []Header) {
	for _, m := range parameter.FindAllStringSubmatch(text, -1) {
		params = append(params, Header{strings.ToLower(m[1]), quotedPair.ReplaceAllString(m[2], "$1") + m[3]})
	}
	return params
}

// Param returns the value of a parameter whose name is given in lower case, or "".
func (t Type) Param(name string) string { return Entity{Headers: t.Params}.Get(name) }

// IsMultipart reports whether the type is any multipart.
func (t Type) IsMultipart() bool { return strings.HasPrefix(t.Media, "multipart/") }

func (t Type) String() string {
	text := t.Media
	for _, p := range t.Params {
		value := p.Value
		if !token.MatchString(value) {
			value = header.Quote(value)
		}
		text += ";" + p.Name + "=" + value
	}
	return text
}
