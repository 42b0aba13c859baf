package steps

import (
	"context"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
)

// A sight is an event of any family of rules.
type sight interface {
	comparable
	Number() int
	When() time.Time
	Name() string
}

// A watch looks at, and waits for, the events of one family.
type watch[E sight] struct {
	w      *World
	ctx    context.Context
	events *[]E
}

// mms watches the life of MMs. A call itself watches SIP.
func (c call) mms() watch[*flow.Event] {
	return watch[*flow.Event]{c.World, c.ctx, &flow.Of(c.judge).Events}
}

func (v watch[E]) call() call { return newCall(v.ctx, v.w, nil) }

// recent returns the matching events since the latest action.
func (v watch[E]) recent(match func(E) bool) []E {
	v.w.judge.CatchUp()
	return slices.DeleteFunc(slices.Clone(*v.events), func(e E) bool { return e.Number() <= v.w.since || !match(e) })
}

// latest returns the last matching event of the whole scenario, or nil.
func (v watch[E]) latest(match func(E) bool) (none E) {
	v.w.judge.CatchUp()
	for _, e := range slices.Backward(*v.events) {
		if match(e) {
			return e
		}
	}
	return none
}

// await returns the first matching event since the latest action, or nil if none comes in time.
func (v watch[E]) await(limit time.Duration, match func(E) bool) (none E) {
	var found []E
	if !v.call().until(limit, func() bool { found = v.recent(match); return len(found) > 0 }) {
		return none
	}
	return found[0]
}

// answer returns what answers a request within the answer time, or nil. It goes by the trace, since the step
// that sent the request may have waited longer, and so have let a late answer in.
func (v watch[E]) answer(request E, match func(E) bool) E {
	due := request.When().Add(v.call().answerTime())
	return v.await(time.Until(due), func(e E) bool { return match(e) && !e.When().After(due) })
}

// expect waits for something that the SUT must send to a peer.
func (v watch[E]) expect(peer catalog.Role, match func(E) bool) (none E, r result) {
	if e := v.await(v.call().answerTime(), match); e != none {
		return e, shownBy(e, rules.OK())
	}
	r = v.call().silence()
	if r.SilentAt = peer; peer == catalog.UA {
		r = v.call().unlessPushLost(r)
	}
	return none, r
}

// forbid waits for something that must not happen. A SUT that has died does not pass by keeping quiet.
func (v watch[E]) forbid(limit time.Duration, match func(E) bool) result {
	var none E
	if e := v.await(limit, match); e != none {
		return shownBy(e, rules.Breach("%s", e.Name()))
	}
	return v.call().alive()
}

func shownBy[E sight](e E, r result) result {
	r.Record = e.Number()
	return r
}
