package released

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/support/testkit"
)

const (
	checkout    = "../../.."
	surfaceFile = "surface.txt"
)

// A program runs one version of mmspec, and returns its standard output.
type program func(args ...string) string

// releases returns the folder of each release.
func releases(t *testing.T) []string {
	t.Helper()
	dirs, err := filepath.Glob("testdata/*")
	if err != nil || len(dirs) == 0 {
		t.Fatalf("no release is recorded: %v", err)
	}
	return dirs
}

func TestAllThatAReleaseOfferedIsStillThere(t *testing.T) {
	t.Parallel()
	offered := map[string]bool{}
	for _, line := range surface(t, checkout, func(args ...string) string { return testkit.Main(t, args...).Stdout }) {
		offered[line] = true
	}
	kit, err := runner.Load()
	testkit.Must(t, err)
	for _, d := range kit.Library.Definitions { // a phrase that was merged into another works, but is not listed
		offered[fmt.Sprintf("step @sut:%s %s", d.Role, d.Phrase)] = true
	}
	for _, dir := range releases(t) {
		for line := range strings.Lines(testkit.Read(t, filepath.Join(dir, surfaceFile))) {
			if line = strings.TrimSpace(line); !offered[line] {
				t.Errorf("the release %s had this, and it is gone: %s", filepath.Base(dir), line)
			}
		}
	}
}

// surface lists, a line each, what a program may rely on in the version that lies in a folder.
func surface(t *testing.T, tree string, mmspec program) []string {
	t.Helper()
	lines := slices.Concat(commands(mmspec), listed(mmspec), schemas(t, tree), goNames(t, tree))
	slices.Sort(lines)
	return slices.Compact(lines)
}

var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  `)
)

func commands(mmspec program) (lines []string) {
	names := []string{""}
	for _, match := range commandLine.FindAllStringSubmatch(mmspec("--help"), -1) {
		names = append(names, match[1])
	}
	for _, name := range names {
		command := strings.TrimSpace("mmspec " + name)
		lines = append(lines, "command "+command)
		for _, match := range flagLine.FindAllStringSubmatch(mmspec(strings.Fields(name+" --help")...), -1) {
			short, long, takesValue := match[1], match[2], match[3] != ""
			if takesValue {
				long += " VALUE"
			}
			lines = append(lines, "flag "+command+" "+long)
			if short != "" {
				lines = append(lines, "flag "+command+" "+short)
			}
		}
	}
	return lines
}

// ruleIDs ends the line of a step that reports on a rule.
var ruleIDs = regexp.MustCompile(` \[[^\]]*\]$`)

func listed(mmspec program) (lines []string) {
	for _, kind := range []string{"scenario", "requirement", "mutant", "dialect"} {
		for line := range strings.Lines(mmspec("list", kind+"s")) {
			lines = append(lines, kind+" "+strings.Fields(line)[0])
		}
	}
	for line := range strings.Lines(mmspec("list", "steps")) {
		if role, phrase, _ := strings.Cut(line, " "); strings.HasPrefix(role, "@sut:") {
			lines = append(lines, "step "+role+" "+strings.TrimSpace(ruleIDs.ReplaceAllString(strings.TrimSpace(phrase), "")))
		}
	}
	return lines
}

// A schema is as much of a JSON Schema as names keys and values.
type schema struct {
	Properties  map[string]schema `json:"properties"`
	Definitions map[string]schema `json:"$defs"`
	Items       *schema           `json:"items"`
	OneOf       []schema          `json:"oneOf"`
	AnyOf       []schema          `json:"anyOf"`
	Enum        []json.RawMessage `json:"enum"`
}

// schemas lists the keys of each file and of the hook protocol, and the values that they enumerate.
func schemas(t *testing.T, tree string) (lines []string) {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(tree, "docs/schemas/*.schema.json"))
	testkit.Must(t, err)
	for _, path := range paths {
		var s schema
		testkit.Must(t, json.Unmarshal([]byte(testkit.Read(t, path)), &s))
		lines = append(lines, s.lines("key "+strings.TrimSuffix(filepath.Base(path), ".schema.json"))...)
	}
	return lines
}

func (s schema) lines(path string) []string {
	lines := []string{path}
	for _, value := range s.Enum {
		lines = append(lines, path+" = "+string(value))
	}
	for _, members := range []map[string]schema{s.Properties, s.Definitions} {
		for _, name := range slices.Sorted(maps.Keys(members)) {
			lines = append(lines, members[name].lines(path+"."+name)...)
		}
	}
	for _, alternative := range slices.Concat(s.OneOf, s.AnyOf) {
		lines = append(lines, alternative.lines(path)...)
	}
	if s.Items != nil {
		lines = append(lines, s.Items.lines(path)...)
	}
	return lines
}
