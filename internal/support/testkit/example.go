package testkit

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/examples"
)

var examplePort = regexp.MustCompile(`(:|port: )25\d\d\d\b`)

// Example returns the text of an embedded profile, with the replacements made, and then a free port for each of its own.
func Example(tb testing.TB, name string, replacements ...string) string {
	tb.Helper()
	text, err := examples.Profile(name + ".profile.yaml")
	Must(tb, err)
	return examplePort.ReplaceAllStringFunc(strings.NewReplacer(replacements...).Replace(string(text)), func(port string) string {
		return fmt.Sprint(port[:len(port)-5], Port(tb))
	})
}

// RoleOf returns the role that the text of a profile gives.
func RoleOf(profile string) string {
	_, role, _ := strings.Cut(profile, "\nrole: ")
	return strings.Fields(role)[0]
}
