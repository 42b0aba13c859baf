package profile

import (
	"reflect"
	"regexp"
	"strings"

	"github.com/mmspec/mmspec/internal/support/process"
	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/support/yamlfile"
)

var notInVariable = regexp.MustCompile(`[^A-Z0-9]+`)

// Public returns a profile as it may be shown to others. Each secret becomes an environment variable, so that it can
// be run again. Commands, comments, the queries of URLs and the path of the hook may hold secrets too, and are left out.
func Public(path string) ([]byte, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	doc, err := yamlfile.Decode(path, text, &Profile{})
	if err != nil {
		return nil, err
	}
	return doc.Rewrite(func(key string) string {
		switch t := doc.Type(key); {
		case t == reflect.TypeFor[Secret]():
			return "{env: MMSPEC_" + notInVariable.ReplaceAllString(strings.ToUpper(key), "_") + "}"
		case t == reflect.TypeFor[process.Command]():
			return "[withheld]"
		case t == reflect.TypeFor[URL]():
			return publicURL(doc.Text(key), key == "hooks.http")
		}
		return ""
	}), nil
}

func publicURL(text string, hostOnly bool) string {
	var u URL
	if u.UnmarshalText([]byte(text)) != nil {
		return "" // the key has no value
	}
	if u.Path, _, _ = strings.Cut(u.Path, "?"); hostOnly {
		u.Path = "/"
	}
	return yamlfile.Quote(u.String())
}
