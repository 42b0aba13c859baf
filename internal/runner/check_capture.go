package runner

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
)

// maxExamples is how many episodes of a capture are kept for one requirement and outcome. The others are counted.
const maxExamples = 3

// A tally is what the rules found in a capture, of one role.
type tally struct {
	messages int
	counts   map[findingKind]int
	samples  map[findingKind][]rules.Finding // of what is no fault
	examples map[findingKind]int
}

// AddCapture judges a capture as a stream. After an error, all that came before the damage has been judged.
func (c *Check) AddCapture(ctx context.Context, path string, in io.Reader, scanner offline.Scanner) error {
	id, tallies := c.nextID(path), map[catalog.Role]*tally{}
	var panicked []judgedEpisode
	survey, err := c.plan.judgeEpisodes(ctx, in, scanner, func(e judgedEpisode) {
		if e.panicked != nil {
			if len(panicked) < maxExamples {
				panicked = append(panicked, e)
			}
			return
		}
		t := tallies[e.Profile.Role]
		if t == nil {
			t = &tally{counts: map[findingKind]int{}, samples: map[findingKind][]rules.Finding{}, examples: map[findingKind]int{}}
			tallies[e.Profile.Role] = t
		}
		if t.add(e) {
			c.enterEpisode(id, path, e)
		}
	})
	whole := offline.Exhibit{Paths: []string{path}, Name: fmt.Sprintf("a capture of %d frames", survey.Frames)}
	remark := func(r rules.Result) {
		c.enter(c.freeID(id), whole, trace.NewLog(), rules.Finding{Result: r})
	}
	entries := len(c.plan.all)
	for _, e := range panicked {
		c.enterPanic(id, path, e)
	}
	for _, role := range slices.Sorted(maps.Keys(tallies)) {
		c.enterTally(id, path, role, tallies[role])
	}
	if len(c.plan.all) == entries && !slices.ContainsFunc(slices.Collect(maps.Values(tallies)), func(t *tally) bool { return len(t.examples) > 0 }) {
		remark(rules.Skip("it has no message of the SUT that a rule can judge; if the addresses are not the profile's, give --sut"))
	}
	for _, text := range survey.Remarks {
		remark(rules.NotUsed("%s", text))
	}
	if err != nil {
		survey.Problems = append(survey.Problems, err.Error())
	} else if c.interrupted = ctx.Err() != nil; c.interrupted {
		survey.Problems = append(survey.Problems, "the check was interrupted")
	}
	for _, text := range survey.Problems {
		remark(rules.Unclear("%s", text))
	}
	return err
}

// add counts an episode's findings. It reports whether the episode is to be kept as an example of a fault.
func (t *tally) add(e judgedEpisode) bool {
	for i := range e.Records {
		if r := &e.Records[i]; !e.Judged[i] && r.Kind == trace.Message && r.From.Role == e.Profile.Role {
			t.messages++
		}
	}
	for _, c := range e.others {
		kind := findingKind{c.Requirement, c.Outcome}
		t.counts[kind] += 1 + c.Repeats
		if samples := t.samples[kind]; len(samples) < maxExamples && !slices.ContainsFunc(samples, func(s rules.Finding) bool { return s.Found == c.Found }) {
			c.Record, c.Repeats = 0, 0
			t.samples[kind] = append(samples, c)
		}
	}
	wanted := map[findingKind]bool{}
	for _, f := range e.faults {
		kind := findingKind{f.Requirement, f.Outcome}
		if t.counts[kind]++; !wanted[kind] && t.examples[kind] < maxExamples {
			wanted[kind] = true
			t.examples[kind]++
		}
	}
	return len(wanted) > 0
}

func (c *Check) enterEpisode(id, path string, e judgedEpisode) {
	first := e.Records[e.faults[0].Record-1]
	x := offline.Exhibit{Paths: []string{path}, Profile: e.Profile, Records: e.Records}
	if x.Name = fmt.Sprintf("frame %d, from the %s at %s", first.Frame, e.Profile.Role.Title(), first.From.Addr); e.Scenario != "" {
		x.Name += ", in " + e.Scenario
	}
	c.keep(fmt.Sprint(id, "-frame-", first.Frame), x, e.log, e.faults)
}

// enterPanic enters an episode that mmspec went wrong on. If it went wrong in reading the capture, there is no record.
func (c *Check) enterPanic(id, path string, e judgedEpisode) {
	x := offline.Exhibit{Paths: []string{path}, Name: "the rest of the capture", Profile: e.Profile, Records: e.Records}
	if len(e.Records) > 0 {
		x.Name = fmt.Sprint("the exchange from frame ", e.Records[0].Frame)
	}
	c.enter(c.freeID(id), x, trace.LogOf(e.Records), rules.Finding{Result: rules.OwnFault(e.panicked)})
}

// enterTally enters what is no fault. What a rule could not judge in one message says nothing against the others.
func (c *Check) enterTally(id, path string, role catalog.Role, t *tally) {
	var findings []rules.Finding
	for kind, count := range t.counts {
		c.unkept[kind] += count
		judged := slices.ContainsFunc([]rules.Outcome{rules.Met, rules.Broken, rules.Disputed}, func(o rules.Outcome) bool {
			return t.counts[findingKind{kind.requirement, o}] > 0
		})
		if kind.outcome != rules.Skipped || !judged {
			findings = append(findings, t.samples[kind]...)
		}
	}
	slices.SortStableFunc(findings, func(a, b rules.Finding) int {
		return strings.Compare(fmt.Sprint(a.Requirement, " ", a.Outcome), fmt.Sprint(b.Requirement, " ", b.Outcome))
	})
	name := fmt.Sprintf("%d messages from the %s", t.messages, role.Title())
	if len(t.examples) > 0 {
		name = "all else in the " + name
	}
	if x := (offline.Exhibit{Paths: []string{path}, Name: name, Profile: &profile.Profile{Role: role}}); len(findings) > 0 {
		c.keep(id, x, trace.NewLog(), findings)
	}
}

func (c *Check) freeID(id string) string {
	free := id
	for n := 2; c.exhibits[free].Paths != nil; n++ {
		free = fmt.Sprint(id, "-", n)
	}
	return free
}

// recount gives an entry its frame, and counts the findings of captures that were not kept.
func (c *Check) recount(q *reports.Requirement) {
	count := func(outcomes ...rules.Outcome) (n int) {
		for _, outcome := range outcomes {
			n += c.unkept[findingKind{q.ID, outcome}]
		}
		return n
	}
	if q.Checks > 0 {
		q.Checks += count(rules.Met, rules.Broken, rules.Disputed)
	}
	f := q.Finding
	if f == nil {
		return
	}
	if f.Record > 0 {
		f.Frame = c.exhibits[f.Scenario].Records[f.Record-1].Frame
	}
	for _, outcome := range []rules.Outcome{rules.Broken, rules.Disputed, rules.Unknown, rules.HarnessFault} {
		if verdictOf(rules.Result{Outcome: outcome}, q.Level) == q.Verdict {
			f.Count += count(outcome)
		}
	}
}

func capturedText(x offline.Exhibit) string {
	if len(x.Records) == 0 || x.Records[0].Frame == 0 {
		return ""
	}
	return trace.Text(x.Records)
}

// keep enters findings of a capture.
func (c *Check) keep(id string, x offline.Exhibit, log *trace.Log, findings []rules.Finding) {
	for _, f := range findings {
		c.unkept[findingKind{f.Requirement, f.Outcome}]--
	}
	c.enter(c.freeID(id), x, log, findings...)
}
