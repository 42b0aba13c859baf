package steps

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
)

type note struct{ *trace.Record }

func (n *note) Name() string { return n.Note }

type notes struct{ all []*note }

func (n *notes) Observe(r *trace.Record) bool {
	n.all = append(n.all, &note{r})
	return true
}

func named(name string) func(*note) bool { return func(n *note) bool { return n.Note == name } }

// watchNotes returns a call, its watch, and what records a note after a delay.
func watchNotes(t *testing.T) (Call, Watch[*note], func(time.Duration, string)) {
	t.Helper()
	tracker := &notes{}
	c := newScene(t, mustBuild(t, nil), judge.Part{Track: func(*judge.Judge) judge.Tracker { return tracker }}).call()
	record := func(delay time.Duration, name string) {
		time.AfterFunc(delay, func() { c.Session.Trace.Add(trace.Record{Kind: trace.Opened, Note: name}) })
		synctest.Wait()
	}
	return c, NewWatch(c, &tracker.all), record
}

func TestAWatchLooksAtWhatFollowsTheLatestAction(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, watch, record := watchNotes(t)
		record(0, "early")
		c.Act("")
		record(time.Second, "late")
		if watch.Await(time.Second/2, named("early")) != nil || watch.Latest(named("early")) == nil {
			t.Error("want what came before the action to be the latest, but not to be awaited")
		}
		if r := watch.Forbid(time.Minute, named("late")); r.Outcome != rules.Broken || r.Record != 2 {
			t.Errorf("got %v for a forbidden event", r)
		}
		if c.Elapsed() != time.Second {
			t.Errorf("the wait ended after %s, and not when the event came", c.Elapsed())
		}
	})
}

func TestALateAnswerIsNone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, watch, record := watchNotes(t)
		record(0, "request")
		record(c.AnswerTime()-time.Millisecond, "in time")
		record(c.AnswerTime()+time.Millisecond, "late")
		c.Pass(2 * c.AnswerTime())
		request := watch.Latest(named("request"))
		if watch.Answer(request, named("in time")) == nil || watch.Answer(request, named("late")) != nil {
			t.Error("want only the answer that came within the answer time")
		}
	})
}

func TestAHookIsAskedAgainOnlyWhileTheSUTMayLag(t *testing.T) {
	for lags, want := range map[bool]int{false: 1, true: 3} {
		synctest.Test(t, func(t *testing.T) {
			c := newScene(t, mustBuild(t, nil, Part{MayLag: func(Call) bool { return lags }})).call()
			asked := 0
			c.Insist(func() (hook.Response, result) {
				asked++
				return hook.Response{OK: asked == 3}, result{}
			})
			if asked != want {
				t.Errorf("with MayLag %t, the hook was asked %d times, want %d", lags, asked, want)
			}
		})
	}
}
