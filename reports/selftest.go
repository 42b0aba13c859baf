package reports

import (
	"fmt"
	"path/filepath"
	"strings"
)

// Selftest is what became of each mutant and dialect.
type Selftest struct {
	Schema      int       `json:"schema"`
	Interrupted bool      `json:"interrupted,omitempty"`
	All         bool      `json:"all"` // else AlsoFailed is only of the scenarios that a mutant is aimed at
	Mutants     []Mutant  `json:"mutants"`
	Dialects    []Dialect `json:"dialects"`
}

// A Mutant is killed when its own requirement gets the verdict that its level gives a breach.
type Mutant struct {
	ID          string   `json:"id"`
	Requirement string   `json:"requirement"`
	Killed      bool     `json:"killed"`
	AlsoFailed  []string `json:"alsoFailed"`
	Problem     string   `json:"problem,omitempty"` // why it survived, or how AlsoFailed differs from what it declares
}

// A Dialect passes when it changes no verdict, apart from options that it leaves unused.
type Dialect struct {
	ID      string `json:"id"`
	Passed  bool   `json:"passed"`
	Problem string `json:"problem,omitempty"`
}

// Problems lists what went wrong, one line per variant.
func (s *Selftest) Problems() []string {
	var problems []string
	for _, m := range s.Mutants {
		if m.Problem != "" {
			problems = append(problems, fmt.Sprintf("mutant %s (%s): %s", m.ID, m.Requirement, m.Problem))
		}
	}
	for _, d := range s.Dialects {
		if d.Problem != "" {
			problems = append(problems, fmt.Sprintf("dialect %s: %s", d.ID, d.Problem))
		}
	}
	return problems
}

// ExitCode returns the code that the selftest ends with.
func (s *Selftest) ExitCode() int {
	switch {
	case len(s.Problems()) > 0:
		return ExitFailed
	case s.Interrupted:
		return ExitUnjudged
	}
	return ExitOK
}

// Write writes selftest.json into dir.
func (s *Selftest) Write(dir string) error { return writeJSON(filepath.Join(dir, "selftest.json"), s) }

// SelftestSummary shows what went wrong, and the totals.
func (c *Console) SelftestSummary(s *Selftest, dir string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.clear()
	killed, passed := 0, 0
	for _, m := range s.Mutants {
		if m.Killed {
			killed++
		}
	}
	for _, d := range s.Dialects {
		if d.Passed {
			passed++
		}
	}
	if problems := s.Problems(); len(problems) > 0 {
		fmt.Fprintf(c.Out, "\n%s\n", c.paint(Fail, strings.Join(problems, "\n")))
	}
	if s.Interrupted {
		fmt.Fprint(c.Out, "\nThe selftest was interrupted.\n")
	}
	fmt.Fprintf(c.Out, "\n%d of %s killed, %d of %s passed. The report is in %s\n",
		killed, Plural(len(s.Mutants), "mutant"), passed, Plural(len(s.Dialects), "dialect"), dir)
}

// BeginSelftest announces a selftest of the given number of mutants and dialects.
func (c *Console) BeginSelftest(variants int) {
	c.total = variants
	fmt.Fprintf(c.Out, "Testing the harness with %s of the built-in SUT\n\n", Plural(variants, "variant"))
}
