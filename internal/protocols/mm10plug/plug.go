// Package mm10plug plugs in MM10, the Diameter between a relay and an MSCF.
package mm10plug

import (
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/mm10"
	"github.com/mmspec/mmspec/internal/lab/mm10lab"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/steps/mm10steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
)

// Protocol returns all its parts.
func Protocol() plug.Protocol {
	return plug.Protocol{
		Formats:  []trace.Format{diametertrace.Format()},
		Judge:    judge.Part{Rules: []judge.RuleSet{judge.RulesOf(mm10.Rules())}, Track: mm10.Track},
		Steps:    mm10steps.Part(),
		Peers:    mm10lab.Start,
		Probes:   probes,
		Builtin:  builtinPart(),
		Editor:   editorPart(),
		Decoders: decoders(),
		Codecs:   codecs(),
		Offline:  offlinePart(),
	}
}
