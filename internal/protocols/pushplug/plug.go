// Package pushplug plugs in SIP Push in page mode.
package pushplug

import (
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/lab/pushlab"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/steps/pushsteps"
)

// Protocol returns all its parts.
func Protocol() plug.Protocol {
	return plug.Protocol{
		Judge:   judge.Part{Rules: []judge.RuleSet{judge.RulesOf(push.Rules())}, Track: push.Track},
		Steps:   pushsteps.Part(),
		Peers:   pushlab.Start,
		Probes:  probes,
		Builtin: builtinPart(),
		Offline: offlinePart(),
	}
}
