// Package judge runs every family's rules over a trace.
package judge

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/catalog"
	"github.com/mmspec/mmspec/internal/profile"
	"github.com/mmspec/mmspec/internal/rules"
	"github.com/mmspec/mmspec/internal/rules/enc"
	"github.com/mmspec/mmspec/internal/rules/flow"
	"github.com/mmspec/mmspec/internal/rules/mm1"
	"github.com/mmspec/mmspec/internal/rules/mm10"
	"github.com/mmspec/mmspec/internal/rules/mm1sip"
	"github.com/mmspec/mmspec/internal/rules/mm3"
	"github.com/mmspec/mmspec/internal/rules/mm4"
	"github.com/mmspec/mmspec/internal/rules/mm7"
	"github.com/mmspec/mmspec/internal/rules/push"
	"github.com/mmspec/mmspec/internal/rules/session"
	"github.com/mmspec/mmspec/internal/trace"
)

// A Book is all the rules, each bound to its row of the catalogue.
type Book struct {
	sip     []bound[*mm1sip.Event]
	flow    []bound[*flow.Event]
	mm10    []bound[*mm10.Event]
	push    []bound[*push.Event]
	session []bound[*session.Event]
}

// An Entry describes one rule.
type Entry struct {
	Requirement catalog.Requirement
	Says        string
}

type bound[E any] struct {
	Entry
	check func(E) rules.Result
}

// NewBook gathers the rules.
func NewBook(c *catalog.Catalog) (*Book, error) {
	sip, sipErr := bind(c, mm1sip.Rules())
	offMM7 := func(e *flow.Event) bool { return !e.OnMM7() && !e.OnMM3() } // their HTTP and mail are not those of MM1 and MM4
	flows, flowErr := bind(c, append(
		rules.When(offMM7, slices.Concat(mm1sip.MessagingRules(), mm3.Sparing(mm1.Rules()), mm4.Rules(), enc.Rules())...), slices.Concat(mm3.Rules(), mm7.Rules())...))
	pushes, pushErr := bind(c, push.Rules())
	sessions, sessionErr := bind(c, session.Rules())
	diameter, diameterErr := bind(c, mm10.Rules())
	return &Book{sip, flows, diameter, pushes, sessions}, errors.Join(diameterErr, sipErr, flowErr, pushErr, sessionErr)
}

func bind[E any](c *catalog.Catalog, family []rules.Rule[E]) ([]bound[E], error) {
	var all []bound[E]
	for _, rule := range family {
		requirement, ok := c.Find(rule.ID)
		if !ok {
			return nil, fmt.Errorf("a rule is bound to %s, which is not in the catalogue", rule.ID)
		}
		all = append(all, bound[E]{Entry{requirement, rule.Says}, rule.Check})
	}
	return all, nil
}

// Entries lists the rules.
func (b *Book) Entries() []Entry {
	var entries []Entry
	for _, rule := range b.sip {
		entries = append(entries, rule.Entry)
	}
	for _, rule := range b.flow {
		entries = append(entries, rule.Entry)
	}
	for _, rule := range b.mm10 {
		entries = append(entries, rule.Entry)
	}
	for _, rule := range b.push {
		entries = append(entries, rule.Entry)
	}
	for _, rule := range b.session {
		entries = append(entries, rule.Entry)
	}
	return entries
}

// A Judge follows one trace. It is not safe for concurrent use.
type Judge struct {
	Profile *profile.Profile
	// Events are the SIP events so far, Flow has the MMs, and Findings is all that the rules made of the SUT's part.
	Events   []*mm1sip.Event
	Flow     *flow.Tracker
	MM10     *mm10.Tracker
	Push     *push.Tracker
	Sessions *session.Tracker
	Findings []rules.Finding

	log     *trace.Log
	read    int
	tracker *mm1sip.Tracker
}

// Judge starts to judge the SUT of a profile. The users are those that the trace is about, if that is known.
func (b *Book) Judge(p *profile.Profile, users []profile.User, log *trace.Log) *Judge {
	j := &Judge{Profile: p, log: log}
	sipRules := applicable(b.sip, p)
	j.tracker = mm1sip.NewTracker(p, users, func(e *mm1sip.Event) {
		j.Events = append(j.Events, e)
		if e.FromSUT() {
			j.Findings = apply(j.Findings, sipRules, e, e.Seq)
		}
	})
	flowRules := applicable(b.flow, p)
	j.Flow = flow.NewTracker(p, users, func(e *flow.Event) {
		if e.FromSUT() && j.MM10.HasAltered(e.MM) {
			j.Findings = apply(j.Findings, ofForm(flowRules), e, e.Seq)
		} else if e.FromSUT() {
			j.Findings = apply(j.Findings, flowRules, e, e.Seq)
		}
	})
	diameterRules := applicable(b.mm10, p)
	j.MM10 = mm10.NewTracker(p, j.Flow, func(e *mm10.Event) {
		if e.FromSUT() {
			j.Findings = apply(j.Findings, diameterRules, e, e.Seq)
		}
	})
	pushRules, sessionRules := applicable(b.push, p), applicable(b.session, p)
	j.Sessions = session.NewTracker()
	j.Push = push.NewTracker(p, users, func(e *push.Event) {
		if e.FromSUT() {
			j.Findings = apply(j.Findings, pushRules, e, e.Seq)
		}
		if part := j.Sessions.Observe(e); part != nil && e.FromSUT() {
			j.Findings = apply(j.Findings, sessionRules, part, e.Seq)
		}
	})
	return j
}

// ofForm returns the rules that hold for an MM which the MSCF has changed: those that compare it with nothing.
func ofForm(all []*bound[*flow.Event]) []*bound[*flow.Event] {
	return slices.DeleteFunc(slices.Clone(all), func(rule *bound[*flow.Event]) bool { return !catalog.HasPrefix(rule.Requirement.ID, "ENC") })
}

func applicable[E any](all []bound[E], p *profile.Profile) []*bound[E] {
	var some []*bound[E]
	for i := range all {
		if r := &all[i].Requirement; r.Role == p.Role && catalog.Unmet(r.When, p.Capabilities) == "" {
			some = append(some, &all[i])
		}
	}
	return some
}

func apply[E any](findings []rules.Finding, family []*bound[E], event E, record int) []rules.Finding {
	for _, rule := range family {
		if result := rule.check(event); result.Outcome != rules.NotSeen {
			result.Want, result.Record = rule.Says, record
			findings = append(findings, rules.Finding{Requirement: rule.Requirement.ID, Result: result})
		}
	}
	return findings
}

// CatchUp judges what has been recorded since the last call. The channel is closed when there is more.
func (j *Judge) CatchUp() <-chan struct{} {
	records, grown := j.log.After(j.read)
	j.read += len(records)
	for _, record := range records {
		if j.MM10.Observe(record); record.Protocol == trace.Diameter {
			continue
		}
		if j.Push.Observe(record) {
			continue
		}
		j.tracker.Observe(record)
		j.Flow.Observe(record)
	}
	return grown
}

// Finish catches up, and judges what was still waiting for its context.
func (j *Judge) Finish() {
	j.CatchUp()
	j.tracker.Flush()
}
