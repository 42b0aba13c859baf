package sdp

import (
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
)

// A File is what a=file-selector says (RFC 5547 6).
type File struct {
	Name, Type string
	Size       int64 // 0 if it is not stated
	Hash       string
}

var selector = regexp.MustCompile(`^(?i:name:"([^"]+)"|size:(\d{1,18})|type:([^\s/;]+/[^\s;]+(?:;[^\s=]+=(?:"[^"]*"|[^\s";]+))*)|hash:(\S+))(?: +|$)`)

// ParseFile reads the value of a=file-selector. With an error it still returns what it could read.
func ParseFile(text string) (File, error) {
	var f File
	for rest := text; rest != "" || text == ""; {
		m := selector.FindStringSubmatch(rest)
		switch {
		case m == nil:
			return f, fmt.Errorf("%.60q is not a selector of name, type, size or hash", rest)
		case m[1] != "":
			f.Name = m[1]
			if name, err := url.PathUnescape(m[1]); err == nil {
				f.Name = name
			}
		case m[2] != "":
			f.Size, _ = strconv.ParseInt(m[2], 10, 64) // 18 digits fit
		case m[3] != "":
			f.Type = m[3]
		default:
			f.Hash = m[4]
		}
		rest = rest[len(m[0]):]
	}
	return f, nil
}

func (f File) String() string {
	var selectors []string
	if f.Name != "" {
		escape := strings.NewReplacer(`%`, "%25", `"`, "%22", "/", "%2F", `\`, "%5C", "\r", "%0D", "\n", "%0A", "\x00", "%00")
		selectors = append(selectors, `name:"`+escape.Replace(f.Name)+`"`)
	}
	if media, _, _ := strings.Cut(f.Type, ";"); media != "" {
		selectors = append(selectors, "type:"+strings.TrimSpace(media))
	}
	if f.Size > 0 {
		selectors = append(selectors, fmt.Sprint("size:", f.Size))
	}
	if f.Hash != "" {
		selectors = append(selectors, "hash:"+f.Hash)
	}
	return strings.Join(selectors, " ")
}

// File returns what can be read of a=file-selector, and whether the stream has one.
func (s Stream) File() (File, bool) {
	value, found := s.Attribute("file-selector")
	f, _ := ParseFile(value)
	return f, found
}
