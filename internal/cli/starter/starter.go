// Package starter writes a first profile, with comments on what to fill in.
package starter

import (
	"embed"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/yamlfile"
)

//go:embed templates/*.yaml
var templates embed.FS

// Profile returns the text for a role. Each setting is KEY=VALUE, and changes a value that the text has.
func Profile(role catalog.Role, overHTTP bool, settings []string) ([]byte, error) {
	name := string(role)
	if overHTTP {
		name += "-http"
	}
	text, err := templates.ReadFile("templates/" + name + ".yaml")
	if err != nil {
		return nil, fmt.Errorf("the %s has no MM1 over HTTP; that is for a UA or a relay", role.Title())
	}
	for _, setting := range settings {
		if text, err = set(text, setting); err != nil {
			return nil, fmt.Errorf("--set %s: %w", strings.Split(setting, "=")[0], err)
		}
	}
	_, err = profile.Parse("the profile with these settings", text)
	return text, err
}

// keyLine is a key with its value on the same line, and perhaps a comment.
var keyLine = regexp.MustCompile(`^(\s*(?:- )?[\w-]+: )("(?:[^"\\]|\\.)*"|[^#\s].*?)( #.*)?$`)

func set(text []byte, setting string) ([]byte, error) {
	key, value, ok := strings.Cut(setting, "=")
	if !ok {
		return nil, errors.New("expected KEY=VALUE, such as name=Acme")
	}
	doc, err := yamlfile.Decode("the profile with the settings before it", text, &profile.Profile{})
	if err != nil {
		return nil, err
	}
	lines := strings.Split(string(text), "\n")
	at := doc.Line(key) - 1
	if at < 0 || !keyLine.MatchString(lines[at]) {
		return nil, fmt.Errorf("the first profile has no such value; allowed: %s. Add others to the file", strings.Join(settable(doc, lines), ", "))
	}
	if strings.IndexAny(value, "[{") != 0 { // else it is a list, or a secret from the environment
		value = yamlfile.Quote(value)
	}
	parts := keyLine.FindStringSubmatch(lines[at])
	lines[at] = parts[1] + value + parts[3]
	return []byte(strings.Join(lines, "\n")), nil
}

func settable(doc *yamlfile.Document, lines []string) []string {
	var keys []string
	for _, key := range doc.Keys() {
		if keyLine.MatchString(lines[doc.Line(key)-1]) && !strings.HasSuffix(key, "]") {
			keys = append(keys, key)
		}
	}
	return keys
}
