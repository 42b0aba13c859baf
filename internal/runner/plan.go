package runner

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/reports"
)

// Options say what to run, and against what.
type Options struct {
	Features   []string         // files and folders; the embedded scenarios if empty
	With       []string         // files and folders that run beside the embedded scenarios
	Profile    *profile.Profile // nil for the built-in SUT
	Role       catalog.Role     // empty for the profile's, or for all
	Only, Skip []string
	Slow       bool
	Jobs       int
	Seed       uint64
	// SpoolIn is the folder whose disk takes what is rendered for the reports. Without it, a run keeps its traces in memory.
	SpoolIn string
	// Capture taps the lab's network, for trace.pcapng. KeyLog keeps the secrets of TLS too.
	Capture, KeyLog bool
	Gate            Gate
	// Impair, if set, impairs the virtual network of the built-in SUT as Seed decides, and counts what was done.
	Impair *network.Tally

	// Given, if set, is what Features have been read into.
	Given *suite.Suite
	// Chosen, if set, is the scenarios that a test framework has selected.
	Chosen map[*suite.Scenario]bool
	// IsPart says that the user may have scenarios in other files, so the gate must not miss an id that is unknown.
	IsPart bool
}

// A plan is the options applied to the scenarios.
type plan struct {
	*Kit
	Options
	suite *suite.Suite
	// all is the suite's scenarios and then the embedded ones that it lacks, so that leaving those out shows.
	all []*suite.Scenario
	// The ids of the given scenarios that differ from the embedded one of that id, and of those that have none.
	edited, added []string
	ofNamed       map[string]bool // the requirements of the scenarios that Only names
}

func (k *Kit) plan(options Options) (p *plan, err error) {
	p = &plan{Kit: k, Options: options, suite: k.Suite}
	p.Only = k.withSummed(p.Only)
	if options.Profile != nil {
		if p.Role != "" && p.Role != options.Profile.Role {
			return nil, fmt.Errorf("--role is %s, but %s describes the role %s", p.Role, options.Profile.Path, options.Profile.Role)
		}
		p.Role = options.Profile.Role
	}
	switch {
	case p.Given != nil:
		p.suite = p.Given
	case len(p.Features) > 0:
		p.suite, err = k.loader().Paths(slices.Concat(p.Features, p.With))
	case len(p.With) > 0:
		p.suite, err = k.loader().Paths(p.With, k.Suite.Files...)
	}
	if err != nil {
		return nil, err
	}
	p.compareWithEmbedded()
	p.ofNamed = p.requirementsOfNamed()
	return p, p.check()
}

func (p *plan) compareWithEmbedded() {
	p.all = slices.Clone(p.suite.Scenarios)
	for _, sc := range p.Suite.Scenarios {
		if p.suite.ByID(sc.ID) == nil {
			p.all = append(p.all, sc)
		}
	}
	for _, sc := range p.suite.Scenarios {
		if embedded := p.Suite.ByID(sc.ID); embedded == nil {
			p.added = append(p.added, sc.ID)
		} else if !sc.DoesTheSameAs(embedded) {
			p.edited = append(p.edited, sc.ID)
		}
	}
}

func (p *plan) requirementsOfNamed() map[string]bool {
	ids := map[string]bool{}
	for _, sc := range p.all {
		if slices.ContainsFunc(p.Only, sc.Is) {
			for _, id := range sc.Requirements {
				ids[id] = true
			}
		}
	}
	return ids
}

func (p *plan) check() error {
	for _, prefix := range slices.Concat(p.Only, p.Skip) {
		if !slices.ContainsFunc(p.all, func(sc *suite.Scenario) bool { return sc.Is(prefix) }) &&
			!slices.ContainsFunc(p.Catalog.All, func(r catalog.Requirement) bool { return catalog.HasPrefix(r.ID, prefix) }) {
			return fmt.Errorf("%q is neither a scenario id nor the start of a requirement id; \"mmspec list\" shows them", prefix)
		}
	}
	if len(p.selected()) > 0 {
		return nil
	}
	if p.Role != "" {
		return fmt.Errorf("the selection holds no scenario for the role %s", p.Role)
	}
	return errors.New("the selection holds no scenario")
}

func (p *plan) selected() []*suite.Scenario {
	return slices.DeleteFunc(slices.Clone(p.suite.Scenarios), func(sc *suite.Scenario) bool { return !p.selects(sc) })
}

func hasPrefix(prefixes []string, id string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return catalog.HasPrefix(id, prefix) })
}

func (p *plan) selects(sc *suite.Scenario) bool {
	if p.Chosen != nil && !p.Chosen[sc] || p.Role != "" && sc.Role != p.Role || slices.ContainsFunc(p.Skip, sc.Is) {
		return false
	}
	named := len(p.Only) == 0 || slices.ContainsFunc(p.Only, sc.Is)
	if len(sc.Requirements) == 0 {
		return named
	}
	return slices.ContainsFunc(sc.Requirements, func(id string) bool { return (named || hasPrefix(p.Only, id)) && !hasPrefix(p.Skip, id) })
}

// covers reports whether findings on a requirement count. One that is deselected is not judged, even in passing.
func (p *plan) covers(id string) bool {
	if hasPrefix(p.Skip, id) {
		return false
	}
	return len(p.Only) == 0 || p.ofNamed[id] || hasPrefix(p.Only, id)
}

// excuse says why something with the given role and conditions does not apply to the SUT, or returns "".
func (p *plan) excuse(role catalog.Role, conditions []catalog.Capability) string {
	switch {
	case p.Role != "" && role != p.Role:
		return "the " + role.Title() + " is not under test"
	case p.Profile != nil:
		return catalog.Unmet(conditions, p.Profile.Capabilities)
	}
	return ""
}

// leftOut returns the verdict on a scenario that does not run.
func (p *plan) leftOut(sc *suite.Scenario) judgement {
	if excuse := p.excuse(sc.Role, sc.Needs); excuse != "" {
		return judgement{verdict: reports.NotApplicable, reason: excuse}
	}
	if p.selects(sc) && sc.Slow && !p.Slow && p.Profile != nil {
		return judgement{verdict: reports.NotRun, reason: "it needs more than 5 s of waiting; give --slow"}
	}
	return judgement{verdict: reports.NotRun, reason: deselected}
}

const (
	deselected = "deselected"
	undecided  = "no scenario decides it"
)

// runs reports whether a scenario is to be carried out. In virtual time no scenario is slow.
func (p *plan) runs(sc *suite.Scenario) bool {
	return p.selects(sc) && p.excuse(sc.Role, sc.Needs) == "" && (!sc.Slow || p.Slow || p.Profile == nil)
}

// rerun returns the command that shows a finding again.
func (p *plan) rerun(sc *suite.Scenario, requirement string) string {
	words := append([]string{"mmspec", "run"}, p.Features...)
	if p.suite.HasOthers && sc != nil { // which "mmspec run" would refuse
		words = []string{"mmspec", "run", fmt.Sprint(sc.File, ":", sc.Line)}
	}
	for _, path := range p.With {
		words = append(words, "--with", path)
	}
	if p.Profile != nil {
		words = append(words, "--profile", p.Profile.Path)
	}
	if sc != nil {
		words = append(words, "--only", sc.ID)
		if !slices.Contains(sc.Requirements, requirement) {
			words = append(words, "--only", requirement)
		}
		if sc.Slow && p.Profile != nil {
			words = append(words, "--slow")
		}
	}
	return commandLine(words)
}

func commandLine(words []string) string {
	for i, word := range words {
		if strings.ContainsAny(word, " \t'\"$&;()<>|*?`\\#~") {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
