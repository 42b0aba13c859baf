package catalog

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/mmspec/mmspec/fixtures"
)

// A Catalog is every requirement, in the order of the specs.
type Catalog struct {
	All   []Requirement
	index map[string]int // by the id as it is, and in upper case
}

// Load reads the embedded catalogue.
func Load() (*Catalog, error) { return read(fixtures.FS()) }

// Find returns the requirement with the given id, in any letter case.
func (c *Catalog) Find(id string) (Requirement, bool) {
	if at := c.Index(id); at >= 0 {
		return c.All[at], true
	}
	return Requirement{}, false
}

// Index returns where in All the requirement is, or -1.
func (c *Catalog) Index(id string) int {
	at, ok := c.index[id]
	if !ok {
		if at, ok = c.index[strings.ToUpper(id)]; !ok {
			return -1
		}
	}
	return at
}

func read(files fs.FS) (*Catalog, error) {
	sources := map[string]family{}
	if err := eachRow(files, "sources.tsv", 3, func(row []string) error {
		sources[row[0]] = family{when: row[1], source: row[2]}
		return nil
	}); err != nil {
		return nil, err
	}
	names, err := fs.Glob(files, "requirements/*.tsv")
	if err != nil {
		return nil, err
	}
	c := &Catalog{index: map[string]int{}}
	for _, name := range names {
		if err := eachRow(files, name, 7, func(row []string) error { return c.add(row, sources) }); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// A family is what the rows with one id prefix share.
type family struct{ when, source string }

func (c *Catalog) add(row []string, sources map[string]family) error {
	prefix, _, _ := strings.Cut(row[0], "-")
	r := Requirement{ID: row[0], Source: sources[prefix].source, Clause: row[1], Text: row[6]}
	if r.Source == "" {
		return fmt.Errorf("sources.tsv lacks the family %s", prefix)
	}
	if _, taken := c.Find(r.ID); taken {
		return fmt.Errorf("the id %s is used twice", r.ID)
	}
	var levelErr error
	r.Level, levelErr = oneOf("level", row[3], []Level{Shall, Should, May})
	check, checkErr := oneOf("check", row[4], []string{"wire", "hook", "sum", "none"})
	err := errors.Join(r.Role.UnmarshalText([]byte(row[2])), levelErr, checkErr)
	for _, name := range strings.FieldsFunc(sources[prefix].when+","+row[5], func(c rune) bool { return c == ',' }) {
		var condition Capability
		err = errors.Join(err, condition.UnmarshalText([]byte(name)))
		r.When = append(r.When, condition)
	}
	if check == "sum" {
		err = errors.Join(err, r.readSums())
	}
	if check == "none" {
		if r.Text, r.Untestable, _ = strings.Cut(r.Text, " Not testable: "); r.Untestable == "" {
			return fmt.Errorf("%s has the check none, but no \"Not testable:\" reason", r.ID)
		}
	}
	c.index[r.ID], c.index[strings.ToUpper(r.ID)] = len(c.All), len(c.All)
	c.All = append(c.All, r)
	return err
}

// eachRow visits the rows of a tab-separated file after its heading. Fields are never quoted.
func eachRow(files fs.FS, name string, columns int, visit func([]string) error) error {
	data, err := fs.ReadFile(files, name)
	if err != nil {
		return err
	}
	for i, line := range strings.Split(strings.TrimRight(string(data), "\r\n"), "\n")[1:] {
		row := strings.Split(strings.TrimSuffix(line, "\r"), "\t")
		if len(row) != columns {
			return fmt.Errorf("%s:%d: %d columns, not %d", name, i+2, len(row), columns)
		}
		if err := visit(row); err != nil {
			return fmt.Errorf("%s:%d: %w", name, i+2, err)
		}
	}
	return nil
}
