// Package judge runs every family's rules over a trace.
package judge

import (
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
)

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
	noMMs   bool // nobody will ask about them
}

// Judge starts to judge the SUT of a profile. The users are those that the trace is about, if that is known.
func (b *Book) Judge(p *profile.Profile, users []profile.User, log *trace.Log) *Judge {
	j, c := &Judge{Profile: p, log: log, Sessions: session.NewTracker()}, b.chapterFor(p)
	j.tracker = mm1sip.NewTracker(p, users, func(e *mm1sip.Event) {
		if j.Events = append(j.Events, e); e.FromSUT() {
			j.Findings = c.sip.Apply(j.Findings, e, e.Seq)
		}
	})
	j.Flow = flow.NewTracker(p, users, func(e *flow.Event) {
		// An MM that the MSCF has changed is held only to its encoding, which compares it with nothing.
		if e.FromSUT() && !j.MM10.HasAltered(e.MM) {
			j.Findings = c.flow.Apply(j.Findings, e, e.Seq)
		}
		if e.FromSUT() && isOfMM1OrMM4(e) {
			j.Findings = c.enc.Apply(j.Findings, b.encodings.Read(e), e.Seq)
		}
	})
	j.MM10 = mm10.NewTracker(p, j.Flow, func(e *mm10.Event) {
		if e.FromSUT() {
			j.Findings = c.mm10.Apply(j.Findings, e, e.Seq)
		}
	})
	j.Push = push.NewTracker(p, users, func(e *push.Event) {
		if e.FromSUT() {
			j.Findings = c.push.Apply(j.Findings, e, e.Seq)
		}
		if part := j.Sessions.Observe(e); part != nil && e.FromSUT() {
			j.Findings = c.session.Apply(j.Findings, part, e.Seq)
		}
	})
	return j
}

// Findings appends what the rules make of a trace that is complete.
func (b *Book) Findings(findings []rules.Finding, p *profile.Profile, users []profile.User, log *trace.Log) []rules.Finding {
	j, c := b.Judge(p, users, log), b.chapterFor(p)
	j.Findings, j.noMMs = findings, len(c.flow)+len(c.enc)+len(c.mm10) == 0
	j.Finish()
	return j.Findings
}

// CatchUp judges what has been recorded since the last call. The channel is closed when there is more.
func (j *Judge) CatchUp() <-chan struct{} {
	records, grown := j.log.After(j.read)
	j.read += len(records)
	for i := range records {
		record := &records[i]
		if j.MM10.Observe(record); record.Protocol == trace.Diameter {
			continue
		}
		if j.Push.Observe(record) {
			continue
		}
		if j.tracker.Observe(record); !j.noMMs {
			j.Flow.Observe(record)
		}
	}
	return grown
}

// Finish catches up, and judges what was still waiting for its context.
func (j *Judge) Finish() {
	j.CatchUp()
	j.tracker.Flush()
}
