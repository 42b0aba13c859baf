// Package mm7plug plugs in MM7, the SOAP between a relay and a VASP.
package mm7plug

import (
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/mm7"
	"github.com/mmspec/mmspec/internal/lab/mm7lab"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/steps/mm7steps"
	"github.com/mmspec/mmspec/internal/trace/mm7trace"
)

// Protocol returns all its parts.
func Protocol() plug.Protocol {
	return plug.Protocol{
		Formats:  mm7trace.Formats(),
		Judge:    judge.Part{Rules: []judge.RuleSet{judge.RulesOf(mm7.Rules())}},
		Steps:    mm7steps.Part(),
		Peers:    mm7lab.Start,
		Probes:   probes,
		Builtin:  builtinPart(),
		Editor:   editorPart(),
		Decoders: decoders(),
		Offline:  offlinePart(),
	}
}
