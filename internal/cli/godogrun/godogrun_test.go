package godogrun

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cucumber/godog"
)

func TestTheArgumentsAreReadAsGodogReadsThem(t *testing.T) {
	for words, want := range map[string]Args{
		"":                                     {Paths: []string{"features"}},
		"a --strict --random b -f junit:x.xml": {Paths: []string{"a", "b"}},
		"-t @x -c 4 a":                         {Paths: []string{"a"}, Tags: "@x", Concurrency: 4},
		"-t @x --tags=@y --concurrency 0":      {Paths: []string{"features"}, Tags: "@y", Concurrency: 1},
		"--random=5 --no-colors -d -- -odd":    {Paths: []string{"-odd"}},
	} {
		got, err := ParseArgs(strings.Fields(words))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %+v and %v", words, got, err)
		}
		if again, err := ParseArgs(withTags(strings.Fields(words), "~@z")); err != nil || again.Tags != "~@z" || !slices.Equal(again.Paths, want.Paths) {
			t.Errorf("%q with another filter gives %+v and %v", words, again, err)
		}
	}
}

const tagged = `Feature: F
@a @relay
Scenario: hidden 1
@b @relay
Scenario: hidden 2
@a @hsp @slow @id:3
Scenario: hidden 3
@a @hsp
Scenario: shown 1
@b @slow
Scenario: shown 2
@hsp
Scenario: shown 3
`

// It is godog that applies the filter, so this also shows that its operators bind as Narrow takes them to.
func TestANarrowedFilterLeavesOutJustTheHiddenScenarios(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f.feature")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(tagged, "\n@", "\nGiven a step\n@")+"Given a step\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	selected := func(filter string) []*godog.Scenario {
		pickles, err := Args{Paths: []string{path}, Tags: filter}.Pickles()
		if err != nil {
			t.Fatal(err)
		}
		return pickles
	}
	isHidden := func(p *godog.Scenario) bool { return strings.HasPrefix(p.Name, "hidden") }
	isShown := func(p *godog.Scenario) bool { return !isHidden(p) }
	for filter, count := range map[string]int{"": 3, "@a": 1, "@a,@b": 2, "@hsp && ~@a, @b": 2, "@relay": 0} {
		shown := slices.DeleteFunc(selected(filter), isHidden)
		hidden := slices.DeleteFunc(selected(filter), isShown)
		narrowed := Narrow(filter, shown, hidden)
		if got := selected(narrowed); len(got) != count || slices.ContainsFunc(got, isHidden) {
			t.Errorf("%q becomes %q, which selects %d scenarios", filter, narrowed, len(got))
		}
	}
}
