package steps

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

type (
	event  = mm1sip.Event
	result = rules.Result
)

// A World is the state of one scenario.
type World struct {
	// Lost is set when the SUT has stopped showing signs of life.
	Lost error

	session *lab.Session
	judge   *judge.Judge
	profile *profile.Profile
	started time.Time
	probed  time.Time // when the SUT was last asked for a sign of life

	since   int           // the last record before the latest action; a Then looks at what follows
	told    int           // the last record before a UA last told the relay something
	cause   string        // the requirement whose failure would explain a wrong answer to the latest action
	asked   []mm1sip.Kind // what the latest action sent the SUT, apart from all that this set off
	problem error         // why the latest action could not send its request
	body    []byte        // of the latest MESSAGE that a step had sent
	restore func()        // undoes a change of certificate

	push      pushWorld
	inSession sessionWorld

	repeated *flow.Event // the MESSAGE that the network has duplicated

	trigger     diameter.Trigger // the latest that a step has set
	posedOnMM10 *mm10.Event      // the latest Diameter request that a step has sent

	quirk, posed quirk // of the peer's next MM7 request, and of its latest

	// How a UA under test has been set up, and the content of the latest MM that it has been offered.
	retrieval      hook.Retrieval
	refusesReports bool
	offered        payload.Content
}

// NewWorld starts a scenario in a session, and sees to it that its users are left de-registered.
func NewWorld(session *lab.Session, j *judge.Judge) *World {
	w := &World{session: session, judge: j, profile: session.Profile, started: time.Now()}
	for _, actor := range session.Actors {
		session.Defer(func(ctx context.Context) { newCall(ctx, w, nil).leave(actor) })
	}
	session.Defer(func(ctx context.Context) { newCall(ctx, w, nil).rejectLeftovers() })
	return w
}

// A call is one step being run.
type call struct {
	*World
	watch[*event]
	args []string
}

func newCall(ctx context.Context, w *World, args []string) call {
	return call{w, watch[*event]{w, ctx, &mm1sip.Of(w.judge).Events}, args}
}

// act marks the start of an action. The cause is the requirement that obliges the SUT to play along.
func (c call) act(cause string, asked ...mm1sip.Kind) {
	c.since, c.cause, c.asked, c.problem = len(c.session.Trace.Records()), cause, asked, nil
}

// given turns the result of something that a step needs, but does not judge, into a reason to stop.
func given(r result, cause string) result {
	if r.Outcome == rules.Broken {
		r.Outcome = rules.Unknown
	}
	if r.Holds() {
		return result{}
	}
	return r.Because(cause)
}

// inTurn runs parts of a step until one does not hold.
func inTurn(parts ...func() result) result {
	var r result
	for _, part := range parts {
		if r = part(); !r.Holds() {
			break
		}
	}
	return r
}

// leave de-registers a user, and waits until the relay knows, so that the next scenario finds all quiet.
func (c call) leave(actor *lab.Actor) {
	if actor.IsForeign() || c.profile.Role == catalog.VASP || c.profile.Role == catalog.MSCF {
		return
	}
	if actor.Agent == nil {
		if c.latest(func(e *event) bool { return e.Hook().Action == hook.Register && e.HookAnswer().OK }) != nil {
			c.session.SwitchOff(c.ctx, actor)
		}
		return
	}
	if c.profile.Has(catalog.MM1HTTP) {
		return
	}
	c.act("")
	registered := false
	if c.Lost == nil {
		c.within(2, func(ctx context.Context) error { registered = actor.Agent.Leave(ctx); return nil })
	}
	if registered {
		c.settleRemoval()
	}
}
