// Package judge runs the rules of every protocol over a trace. The packages below it have those rules.
package judge

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
)

// A Tracker turns records into the events of one family of rules.
type Tracker interface {
	// Observe takes the next record. It reports whether that is its own, so that the earlier parts must not see it.
	Observe(*trace.Record) bool
}

// A Judge follows one trace. It is not safe for concurrent use.
type Judge struct {
	Profile *profile.Profile
	// Users are those that the trace is about, if that is known.
	Users []profile.User
	// Findings is all that the rules made of the SUT's part.
	Findings []rules.Finding
	// IsWatched says that steps may ask for events, so a tracker must keep even those that no rule needs.
	IsWatched bool

	chapter  chapter
	trackers []Tracker
	log      *trace.Log
	read     int
}

// Judge starts to judge the SUT of a profile.
func (b *Book) Judge(p *profile.Profile, users []profile.User, log *trace.Log) *Judge {
	return b.start(&Judge{Profile: p, Users: users, IsWatched: true, log: log})
}

// Findings appends what the rules make of a trace that is complete.
func (b *Book) Findings(findings []rules.Finding, p *profile.Profile, users []profile.User, log *trace.Log) []rules.Finding {
	j := b.start(&Judge{Profile: p, Users: users, Findings: findings, log: log})
	j.Finish()
	return j.Findings
}

func (b *Book) start(j *Judge) *Judge {
	j.chapter = b.chapterFor(j.Profile)
	j.trackers = make([]Tracker, 0, len(b.parts))
	for _, part := range b.parts {
		if part.Track != nil {
			j.trackers = append(j.trackers, part.Track(j))
		}
	}
	return j
}

// TrackerOf returns the judge's tracker of a type.
func TrackerOf[T Tracker](j *Judge) (none T) {
	for _, t := range j.trackers {
		if found, ok := t.(T); ok {
			return found
		}
	}
	return none
}

// An Event is a record as a tracker has placed it.
type Event interface {
	Number() int
	FromSUT() bool
}

// HasRules reports whether any rule on a type of event applies to the SUT.
func HasRules[E Event](j *Judge) bool { return !familyIn[E](j.chapter).IsEmpty() }

// Visitor returns what applies the rules to an event, if the SUT has caused it.
func Visitor[E Event](j *Judge) func(E) {
	family := familyIn[E](j.chapter)
	return func(e E) {
		if e.FromSUT() {
			j.Findings = family.Apply(j.Findings, e, e.Number())
		}
	}
}

// CatchUp judges what has been recorded since the last call. The channel is closed when there is more.
func (j *Judge) CatchUp() <-chan struct{} {
	records, grown := j.log.After(j.read)
	j.read += len(records)
	for i := range records {
		for _, t := range slices.Backward(j.trackers) {
			if t.Observe(&records[i]) {
				break
			}
		}
	}
	return grown
}

// Finish catches up, and judges what was still waiting for its context.
func (j *Judge) Finish() {
	j.CatchUp()
	for _, t := range j.trackers {
		if waiting, ok := t.(interface{ Flush() }); ok {
			waiting.Flush()
		}
	}
}
