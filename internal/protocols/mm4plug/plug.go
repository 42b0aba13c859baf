// Package mm4plug plugs in MM4, the mail between relays.
package mm4plug

import (
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm4"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/mm4lab"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/steps/mm4steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
)

// Protocol returns all its parts.
func Protocol() plug.Protocol {
	return plug.Protocol{
		Formats:  []trace.Format{mailtrace.Format()},
		Judge:    judge.Part{Rules: []judge.RuleSet{judge.RulesOf(rules.When((*flow.Event).OnMM1OrMM4, mm4.Rules()...))}},
		Steps:    mm4steps.Part(),
		Peers:    mm4lab.Start,
		Probes:   probes,
		Builtin:  builtinPart(),
		Editor:   editorPart(),
		Decoders: decoders(),
		Codecs:   codecs(),
		Offline:  offlinePart(),
	}
}
