// Package mm7steps has the steps of MM7, the SOAP between a relay and a VASP.
package mm7steps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
	"github.com/mmspec/mmspec/internal/transport/mm7net"
	"github.com/mmspec/mmspec/internal/wire/payload"
)

type result = rules.Result

// Part returns the steps.
func Part() steps.Part {
	return steps.Part{
		Groups: []steps.Group{
			steps.For(catalog.Relay, newCall, callSteps(catalog.Relay, catalog.VASP), providerSteps()),
			steps.For(catalog.VASP, newCall, callSteps(catalog.VASP, catalog.Relay), vaspSteps()),
		},
		Parameters: parameters(),
	}
}

// A call is one step on MM7.
type call struct {
	mmflow.Call
	*state
}

// A state is what a scenario remembers of MM7.
type state struct {
	quirk     mm7net.Quirk    // of the peer's latest request
	nextQuirk mm7net.Quirk    // of its next
	offered   payload.Content // of the latest MM that a VASP under test has been given
}

func newCall(c steps.Call) call { return call{mmflow.NewCall(c), steps.State[state](c)} }
