// Package variant holds mutants and dialects: small named edits to the built-in system under test,
// applied at its network edge or to its configuration. docs/writing-scenarios.md describes the files.
package variant

import (
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/fixtures"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/support/yamlfile"
)

// A Variant is a mutant, which breaks one requirement, or a dialect, which breaks none.
// The zero value is the built-in SUT as it is.
type Variant struct {
	ID string `yaml:"id"`
	// Breaks is a mutant's requirement, and Also those that the same fault cannot help breaking.
	Breaks string   `yaml:"breaks"`
	Also   []string `yaml:"also"`
	// Roles are those that a dialect is tried on. Unused are the options that it does not use,
	// and Uses those that it uses and the built-in SUT does not.
	Roles  []catalog.Role `yaml:"roles"`
	Unused []string       `yaml:"unused"`
	Uses   []string       `yaml:"uses"`

	Settings Settings `yaml:"settings"`
	Edits    []Edit   `yaml:"edits"`

	// Record, in place of edits, takes down what crosses the edge.
	Record *Traffic
}

// A Pattern is a regular expression over a whole message. In it, ^ and $ match at lines and a dot matches no line end.
type Pattern struct{ *regexp.Regexp }

// UnmarshalText compiles the pattern.
func (p *Pattern) UnmarshalText(text []byte) (err error) {
	p.Regexp, err = regexp.Compile("(?m)" + string(text))
	return err
}

// A Set is all the mutants and dialects.
type Set struct {
	Mutants, Dialects []Variant
}

// Load reads the embedded variants.
func Load(c *catalog.Catalog) (*Set, error) {
	mutants, mutantErr := load(c, "mutants", true)
	dialects, dialectErr := load(c, "dialects", false)
	err := errors.Join(mutantErr, dialectErr)
	mutants = append(mutants, shared(c, mutants)...)
	seen := map[string]bool{}
	for _, v := range slices.Concat(mutants, dialects) {
		if seen[v.ID] {
			err = errors.Join(err, fmt.Errorf("the variant id %q is used twice", v.ID))
		}
		seen[v.ID] = true
	}
	return &Set{mutants, dialects}, err
}

// Find returns the variant with the given id, or the first mutant of the given requirement.
func (s *Set) Find(id string) (Variant, bool) {
	for _, v := range slices.Concat(s.Mutants, s.Dialects) {
		if v.ID == id || v.Breaks != "" && strings.EqualFold(v.Breaks, id) {
			return v, true
		}
	}
	return Variant{}, false
}

func load(c *catalog.Catalog, dir string, mutants bool) ([]Variant, error) {
	names, err := fs.Glob(fixtures.FS(), dir+"/*.yaml")
	var all []Variant
	for _, name := range names {
		var some []Variant
		text, readErr := fs.ReadFile(fixtures.FS(), name)
		doc, decodeErr := yamlfile.Decode(name, text, &some)
		err = errors.Join(err, readErr, decodeErr)
		for i := range some {
			if problem := some[i].complete(c, mutants); problem != "" {
				err = errors.Join(err, doc.Errorf(fmt.Sprintf("[%d]", i), "%s", problem))
			}
		}
		all = append(all, some...)
	}
	return all, err
}

// complete gives a mutant the role of its requirement, and says what is wrong with the variant.
func (v *Variant) complete(c *catalog.Catalog, mutant bool) string {
	for _, id := range slices.Concat(v.Also, v.Unused, v.Uses) {
		if _, known := c.Find(id); !known {
			return id + " is not in the catalogue"
		}
	}
	if slices.ContainsFunc(v.Edits, func(e Edit) bool { return (e.In == "") == (e.Out == "") }) {
		return "each edit needs one of in and out"
	}
	requirement, known := c.Find(v.Breaks)
	switch {
	case v.ID == "":
		return "the id is missing"
	case mutant && !known:
		return "breaks must name a requirement of the catalogue"
	case mutant:
		v.Roles = []catalog.Role{requirement.Role}
	case v.Breaks != "" || len(v.Roles) == 0:
		return "a dialect has roles, and breaks nothing"
	}
	return ""
}
