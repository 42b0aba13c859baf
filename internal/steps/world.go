package steps

import (
	"context"
	"reflect"
	"time"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/lab"
)

// A World is the state of one scenario.
type World struct {
	// Lost is set when the SUT has stopped showing signs of life.
	Lost error

	session *lab.Session
	judge   *judge.Judge
	library *Library // of the first step that has run
	started time.Time
	probed  time.Time // when the SUT was last asked for a sign of life

	action       Action
	states       states
	actionStates states
}

// NewWorld starts a scenario in a session. Closing the session cleans up after the steps that have run.
func NewWorld(session *lab.Session, j *judge.Judge) *World {
	return &World{session: session, judge: j, started: time.Now(), states: states{}, actionStates: states{}}
}

// adopt comes before the first step, so that the parts clean up after all that any step defers.
func (w *World) adopt(l *Library) {
	if w.library != nil {
		return
	}
	w.library = l
	w.session.Defer(func(ctx context.Context) {
		for _, part := range l.parts {
			if part.CleanUp != nil {
				part.CleanUp(w.call(ctx))
			}
		}
	})
}

// states has one pointer for each type, to a value of that type.
type states map[reflect.Type]reflect.Value

func stateIn[T any](s states) *T {
	t := reflect.TypeFor[T]()
	if !s[t].IsValid() {
		s[t] = reflect.New(t)
	}
	state, _ := reflect.TypeAssert[*T](s[t])
	return state
}

// State returns what the scenario remembers of a type. That starts as the zero value.
func State[T any](c Call) *T { return stateIn[T](c.states) }

// ActionState is State for what the next action makes the scenario forget.
func ActionState[T any](c Call) *T { return stateIn[T](c.actionStates) }
