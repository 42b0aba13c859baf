// Package mm3plug plugs in MM3, the mail between a relay and the Internet.
package mm3plug

import (
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/mm3"
	"github.com/mmspec/mmspec/internal/lab/mm3lab"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/steps/mm3steps"
)

// Protocol returns all its parts.
func Protocol() plug.Protocol {
	return plug.Protocol{
		Judge:    judge.Part{Rules: []judge.RuleSet{judge.RulesOf(mm3.Rules())}},
		Steps:    mm3steps.Part(),
		Peers:    mm3lab.Start,
		Probes:   probes,
		Builtin:  builtinPart(),
		Editor:   editorPart(),
		Decoders: decoders(),
		Offline:  offlinePart(),
	}
}
