// Package mm4steps has the steps of MM4, the mail between relays.
package mm4steps

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
)

type result = rules.Result

// Part returns the steps.
func Part() steps.Part {
	return steps.Part{
		Groups:     []steps.Group{steps.For(catalog.Relay, newCall, foreignSteps(), judgeSteps())},
		Parameters: parameters(),
	}
}

// A call is one step on MM4.
type call struct{ mmflow.Call }

func newCall(c steps.Call) call { return call{mmflow.NewCall(c)} }
