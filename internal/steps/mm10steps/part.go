// Package mm10steps has the steps of MM10, the Diameter between a relay and an MSCF.
package mm10steps

import (
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/mm10lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mm1steps"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

type result = rules.Result

// Part returns the steps.
func Part() steps.Part {
	return steps.Part{
		Groups: []steps.Group{
			steps.For(catalog.Relay, newCall, diameterSteps(catalog.Relay, catalog.MSCF), triggerSteps(), outcomeSteps()),
			steps.For(catalog.MSCF, newCall, diameterSteps(catalog.MSCF, catalog.Relay), mscfSteps()),
		},
		Parameters: parameters(),
	}
}

// A call is one step on MM10. It follows the MSCF's decisions through MM1.
type call struct {
	mm1steps.Call
	*state
	diameter steps.Watch[*mm10.Event]
}

func (c call) peers() *mm10lab.Peers { return mm10lab.Of(c.Session.Lab) }

// A state is what a scenario remembers of MM10.
type state struct {
	trigger diameter.Trigger // the latest that a step has set
	posed   *mm10.Event      // the latest request that a step has sent
}

func newCall(c steps.Call) call {
	return call{mm1steps.NewCall(c), steps.State[state](c), steps.NewWatch(c, &mm10.Of(c.Judge).Events)}
}
