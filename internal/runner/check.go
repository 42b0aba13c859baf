package runner

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/bubble"
	"github.com/mmspec/mmspec/reports"
)

// A Check is the verdicts on saved messages. Each exhibit stands where a scenario does in a run.
type Check struct {
	Results *reports.Results // set by Finish
	Flags   []string         // what a rerun needs besides the profile

	plan     *plan
	exhibits map[string]offline.Exhibit // by the id of their scenario
	outcomes map[*suite.Scenario]*Outcome

	started     time.Time
	files       int
	unkept      map[findingKind]int // how many findings in captures were only counted
	interrupted bool
}

// Check judges exhibits. The profile is the one that they were read with, or nil.
func (k *Kit) Check(exhibits []offline.Exhibit, given *profile.Profile) *Check {
	c := k.BeginCheck(exhibits, given)
	c.Finish()
	return c
}

// BeginCheck judges exhibits, and leaves room for captures before Finish.
func (k *Kit) BeginCheck(exhibits []offline.Exhibit, given *profile.Profile) *Check {
	c := k.newCheck(given)
	for _, x := range exhibits {
		c.judge(c.nextID(x.Paths[0]), x)
	}
	return c
}

func (c *Check) nextID(path string) string {
	c.files++
	return fmt.Sprintf("%d-%.80s", c.files, unsafeInName.ReplaceAllString(filepath.Base(path), "_"))
}

// Finish gives the verdicts.
func (c *Check) Finish() {
	c.Results = c.plan.results(c.outcomes)
	if c.Results.Offline, c.Results.Interrupted = true, c.interrupted; c.plan.Profile == nil {
		c.Results.SUT = reports.SUT{Name: "saved messages"}
	}
	for i := range c.Results.Requirements {
		c.restate(&c.Results.Requirements[i])
	}
	// Hardly any message shows all that its rules could look at, so one is passed on what it does show.
	for i, sc := range c.plan.all {
		met := slices.ContainsFunc(c.outcomes[sc].findings, func(f rules.Finding) bool { return f.Outcome == rules.Met })
		if entry := &c.Results.Scenarios[i]; entry.Verdict == reports.NotRun && met {
			entry.Verdict, entry.Reason = reports.Pass, ""
		}
	}
	c.Results.Started, c.Results.Seconds = c.started.UTC().Truncate(time.Second), time.Since(c.started).Seconds()
	c.Results.SetGrade()
}

func (k *Kit) newCheck(given *profile.Profile) *Check {
	c := &Check{plan: &plan{Kit: k, suite: new(suite.Suite)}, exhibits: map[string]offline.Exhibit{}, outcomes: map[*suite.Scenario]*Outcome{}}
	c.started, c.unkept = time.Now(), map[findingKind]int{}
	if c.plan.Profile = given; given != nil {
		c.plan.Role = given.Role
	}
	return c
}

var unsafeInName = regexp.MustCompile(`[^\w.-]`)

// judge gives what the rules find one entry, and what stood in their way another.
func (c *Check) judge(id string, x offline.Exhibit) {
	log := trace.NewLog()
	for _, record := range x.Records {
		log.Add(record)
	}
	enter := func(id string, findings ...rules.Finding) { c.enter(id, x, log, findings...) }
	var findings []rules.Finding
	if x.Profile != nil {
		if err := bubble.Guard(func() { findings = c.plan.Book.Findings(nil, x.Profile, nil, log) }); err != nil {
			findings = []rules.Finding{{Result: rules.OwnFault(err)}}
		}
		findings = c.plan.withoutContext(findings, x.Profile)
		for i := range findings {
			findings[i].Record = 0
		}
	}
	switch {
	case len(findings) > 0:
		enter(id, findings...)
		id += "-framing"
	case x.Excuse != "" && x.Problem == "":
		enter(id, rules.Finding{Result: rules.NotUsed("%s", x.Excuse)})
	case x.Problem == "":
		enter(id, rules.Finding{Result: rules.Skip("no rule can judge it without the exchange that it is part of")})
	}
	if x.Problem != "" {
		enter(id, rules.Finding{Result: rules.Unclear("%s", x.Problem)})
	}
}

func (c *Check) enter(id string, x offline.Exhibit, log *trace.Log, findings ...rules.Finding) {
	sc := &suite.Scenario{ID: id, Name: clip(x.Name), File: trace.Printable(x.Paths[0])}
	if x.Profile != nil {
		sc.Role = x.Profile.Role
	}
	for _, f := range findings {
		if f.Requirement != "" && !slices.Contains(sc.Requirements, f.Requirement) {
			sc.Requirements = append(sc.Requirements, f.Requirement)
		}
	}
	c.plan.all, c.exhibits[id] = append(c.plan.all, sc), x
	c.outcomes[sc] = &Outcome{Scenario: sc, findings: findings, log: log}
}

// withoutContext takes back what rests on things that a saved message cannot show.
func (k *Kit) withoutContext(findings []rules.Finding, p *profile.Profile) []rules.Finding {
	for i, f := range findings {
		if isHarnessFault(f.Result) || !p.Implied && f.Outcome != rules.Unknown {
			continue
		}
		q, _ := k.Catalog.Find(f.Requirement)
		at := slices.IndexFunc(q.When, func(when catalog.Capability) bool { _, negated := when.Negated(); return negated })
		switch {
		case p.Implied && at >= 0:
			findings[i].Result = rules.Skip("only a profile can say that the sender has %s", q.When[at])
		case f.Outcome == rules.Unknown && !catalog.HasPrefix(q.ID, "ENC"): // the encoding needs no context
			findings[i].Outcome = rules.Skipped
		}
	}
	return findings
}

// restate puts an entry that speaks of scenarios in terms of files.
func (c *Check) restate(q *reports.Requirement) {
	if f := q.Finding; f != nil {
		x := c.exhibits[f.Scenario]
		f.File, f.Rerun = trace.Printable(x.Paths[0]), c.rerun(x)
	}
	switch c.recount(q); {
	case q.Verdict != reports.NotRun:
	case c.plan.Profile == nil && !slices.ContainsFunc(c.plan.all, func(sc *suite.Scenario) bool { return sc.Role == q.Role }):
		q.Verdict, q.Reason = reports.NotApplicable, "no file is from the "+q.Role.Title()
	case q.Reason == undecided:
		q.Reason = "it needs another message, or the exchange around one"
	}
}

func (c *Check) rerun(x offline.Exhibit) string {
	words := []string{"mmspec", "check"}
	if c.plan.Profile != nil {
		words = append(words, "--profile", c.plan.Profile.Path)
	}
	if words = append(words, c.Flags...); slices.ContainsFunc(x.Paths, func(path string) bool { return strings.HasPrefix(path, "-") }) {
		words = append(words, "--")
	}
	return trace.Printable(commandLine(append(words, x.Paths...)))
}

// Files returns the verdict on each exhibit for the console: under its paths, and with what it breaks or why it was not judged.
func (c *Check) Files() []reports.Scenario {
	files := slices.Clone(c.Results.Scenarios)
	for i, sc := range c.plan.all {
		var ids []string
		for _, f := range c.faults(sc) {
			ids = append(ids, f.Requirement)
		}
		files[i].ID = trace.Printable(strings.Join(c.exhibits[sc.ID].Paths, " + "))
		if len(ids) > 0 {
			files[i].Name += " (" + strings.Join(slices.Compact(ids), ", ") + ")"
		} else if files[i].Reason != "" {
			files[i].Name += " (" + files[i].Reason + ")"
		}
	}
	return files
}

func (c *Check) faults(sc *suite.Scenario) []rules.Finding {
	return slices.DeleteFunc(slices.Clone(c.outcomes[sc].findings), func(f rules.Finding) bool { return !isFault(f) })
}

// WriteEvidence writes each exhibit into dir, decoded and with all that was found in it.
func (c *Check) WriteEvidence(dir string) error {
	var errs []error
	for _, sc := range c.plan.all {
		x, o := c.exhibits[sc.ID], c.outcomes[sc]
		text := c.rerun(x) + "\n\n"
		for _, f := range c.faults(sc) {
			j := c.plan.weigh(f, o)
			if f.Record > 0 {
				text += fmt.Sprintf("frame %d: ", x.Records[f.Record-1].Frame)
			}
			text += fmt.Sprintf("%s %s: %s\n\n", j.verdict, f.Requirement, j.reason)
		}
		errs = append(errs, textfile.Replace(filepath.Join(dir, o.evidencePath()), []byte(text+x.Text+capturedText(x))))
	}
	return errors.Join(errs...)
}
