package steps_test

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/steps"
)

func TestTheLibraryBindsWhatItDefines(t *testing.T) {
	c, err := catalog.Load()
	if err != nil {
		t.Fatal(err)
	}
	book, err := protocols.All().Book(c)
	if err != nil {
		t.Fatal(err)
	}
	library := steps.NewLibrary(book)
	const line = `Alice submits an MM to Bob with "Cc: {Carol}"`
	step, err := library.Bind(catalog.Relay, line, nil)
	if err != nil || !slices.Equal(step.Actors, []string{"Alice", "Bob", "Carol"}) {
		t.Errorf("got the actors %v and the error %v", step.Actors, err)
	}
	defines := func(d steps.Definition) bool {
		return d.Role == catalog.Relay && d.Phrase == step.Phrase && d.Pattern.MatchString(line)
	}
	if !slices.ContainsFunc(library.Definitions, defines) {
		t.Errorf("no definition has the phrase %q", step.Phrase)
	}
}

func TestParametersIncludeThoseOfTheProtocols(t *testing.T) {
	for _, name := range []string{"{user}", "{with}", "{avps}"} {
		if !slices.ContainsFunc(steps.Parameters(), func(p steps.Parameter) bool { return p.Name == name && p.Means != "" }) {
			t.Errorf("%s is not listed", name)
		}
	}
}
