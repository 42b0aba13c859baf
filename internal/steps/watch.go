package steps

import (
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
)

// An Event is a record as the tracker of any protocol has placed it.
type Event interface {
	comparable
	Number() int
	When() time.Time
	Name() string
}

// A Watch looks at, and waits for, the events of one tracker.
type Watch[E Event] struct {
	call   Call
	events *[]E
}

// NewWatch watches the list to which a tracker appends its events.
func NewWatch[E Event](c Call, events *[]E) Watch[E] { return Watch[E]{c, events} }

// Recent returns the matching events since the latest action.
func (w Watch[E]) Recent(match func(E) bool) []E {
	w.call.Judge.CatchUp()
	return slices.DeleteFunc(slices.Clone(*w.events), func(e E) bool { return e.Number() <= w.call.Since || !match(e) })
}

// Latest returns the last matching event of the whole scenario, or nil.
func (w Watch[E]) Latest(match func(E) bool) (none E) {
	w.call.Judge.CatchUp()
	for _, e := range slices.Backward(*w.events) {
		if match(e) {
			return e
		}
	}
	return none
}

// Await returns the first matching event since the latest action, or nil if none comes in time.
func (w Watch[E]) Await(limit time.Duration, match func(E) bool) (none E) {
	var found []E
	came := w.call.Until(limit, func() bool {
		found = w.Recent(match)
		return len(found) > 0
	})
	if !came {
		return none
	}
	return found[0]
}

// Answer returns what answers a request within the answer time, or nil. It goes by the trace, since the step
// that sent the request may have waited longer, and so have let a late answer in.
func (w Watch[E]) Answer(request E, match func(E) bool) E {
	due := request.When().Add(w.call.AnswerTime())
	return w.Await(time.Until(due), func(e E) bool { return match(e) && !e.When().After(due) })
}

// Expect waits for something that the SUT must send to a peer.
func (w Watch[E]) Expect(peer catalog.Role, match func(E) bool) (none E, r rules.Result) {
	if e := w.Await(w.call.AnswerTime(), match); e != none {
		return e, ShownBy(e, rules.OK())
	}
	return none, w.call.silenceAt(peer)
}

// Forbid waits for something that must not happen. A SUT that has died does not pass by keeping quiet.
func (w Watch[E]) Forbid(limit time.Duration, match func(E) bool) rules.Result {
	var none E
	if e := w.Await(limit, match); e != none {
		return ShownBy(e, rules.Unexpected().Breach("%s", e.Name()))
	}
	return w.call.Alive()
}
