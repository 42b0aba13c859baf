package catalog

import (
	"fmt"
	"regexp"
	"strings"
)

// A Term is one part of a row that sums up others: the prefixes of rows, of which any one will do.
type Term []string

// An Item is an entry in a spec's own table of static conformance requirements.
type Item struct {
	ID        string
	Mandatory bool // by its own status, or through an item that needs it
}

var itemHead = regexp.MustCompile(`^(SIPPUSH-[\w-]+) \(([^)]*)\):`)

// Item returns the entry that the row stands for, if it stands for one.
func (r Requirement) Item() (Item, bool) {
	m := itemHead.FindStringSubmatch(r.Text)
	if m == nil {
		return Item{}, false
	}
	return Item{m[1], strings.Contains(m[2], "mandatory")}, true
}

// readSums reads the end of a row's text: "Sums up: A, B or C."
func (r *Requirement) readSums() error {
	_, list, found := strings.Cut(r.Text, " Sums up: ")
	if !found {
		return fmt.Errorf("%s has the check sum, but no \"Sums up:\" list", r.ID)
	}
	for term := range strings.SplitSeq(strings.TrimSuffix(list, "."), ", ") {
		r.Sums = append(r.Sums, strings.Split(term, " or "))
	}
	return nil
}

// Under returns the rows that count towards a summing row under one of its prefixes:
// the testable shalls of its role, apart from other summing rows.
func (c *Catalog) Under(sum Requirement, prefix string) []Requirement {
	var rows []Requirement
	for i := range c.All {
		if r := &c.All[i]; r.Role == sum.Role && r.Level == Shall && r.Untestable == "" && r.Sums == nil && HasPrefix(r.ID, prefix) {
			rows = append(rows, *r)
		}
	}
	return rows
}
