// Package mm3steps has the steps of MM3, the mail between a relay and the Internet.
package mm3steps

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/mm3lab"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/steps/mmflow"
)

type result = rules.Result

// Part returns the steps.
func Part() steps.Part {
	all := slices.Concat(internetJudgeSteps(), internetSteps())
	return steps.Part{Groups: []steps.Group{steps.For(catalog.Relay, newCall, all.OnlyIf(hasMailHost))}}
}

// A call is one step on MM3.
type call struct{ mmflow.Call }

func newCall(c steps.Call) call { return call{mmflow.NewCall(c)} }

func hasMailHost(c steps.Call) result {
	if mm3lab.Of(c.Session.Lab).Internet == nil {
		return rules.Skip("the profile lacks peers.internet")
	}
	return result{}
}
