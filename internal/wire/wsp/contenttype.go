package wsp

import (
	"fmt"
	"strings"
)

// ContentType is a media type with its parameters, in the order sent.
type ContentType struct {
	Media  string
	Params []Param
}

// Type returns a content type with the given parameters.
func Type(media string, params ...Param) ContentType {
	return ContentType{Media: media, Params: params}
}

// Is reports whether the media type is the given one, in any letter case.
func (t ContentType) Is(media string) bool { return strings.EqualFold(t.Media, media) }

func (t ContentType) hasPrefix(prefix string) bool {
	return strings.HasPrefix(strings.ToLower(t.Media), prefix)
}

// IsMultipart reports whether content of this type is a WSP multipart.
func (t ContentType) IsMultipart() bool { return t.hasPrefix("application/vnd.wap.multipart.") }

// Param returns the value of the first parameter of that name.
func (t ContentType) Param(name string) (string, bool) {
	for _, p := range t.Params {
		if strings.EqualFold(p.Name, name) {
			return p.Value, true
		}
	}
	return "", false
}

// Charset returns the character set that the charset parameter names, or NoCharset.
func (t ContentType) Charset() Charset {
	name, _ := t.Param("charset")
	charset, _ := ParseCharset(name)
	return charset
}

// String returns the MIME form, such as `text/plain; charset=utf-8`.
func (t ContentType) String() string { return Readable(t.Media) + FormatParams(t.Params) }

// ParseContentType is the reverse of String.
func ParseContentType(text string) (ContentType, error) {
	media, params, err := CutParams(text)
	if err == nil && media == "" {
		err = fmt.Errorf("content type %q has no media type", text)
	}
	return ContentType{Media: media, Params: params}, err
}

// Append appends the content type in its shortest form.
func (t ContentType) Append(b []byte) []byte {
	code, coded := mediaCode(t.Media)
	if len(t.Params) == 0 && code < highBit && t.Media != "" {
		return AppendMedia(b, t.Media)
	}
	value := appendAnyText(nil, t.Media)
	if coded {
		value = AppendInteger(nil, code)
	}
	return AppendFramed(b, appendParams(value, t.Params))
}

// ContentType reads a content type in any of its three forms.
func (r *Reader) ContentType() ContentType {
	var t ContentType
	if r.Peek() > lengthQuote {
		t.Media = r.Media()
		return t
	}
	// Only the length says where the parameters end, so IgnoreLengths cannot apply.
	r.within(r.valueLength(), func() {
		t.Media = r.Media()
		t.Params = r.params()
	})
	return t
}
