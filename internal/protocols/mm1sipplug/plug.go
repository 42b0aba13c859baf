// Package mm1sipplug plugs in MM1 over SIP.
package mm1sipplug

import (
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/mm1siplab"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/steps/mm1sipsteps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

// Protocol returns all its parts.
func Protocol() plug.Protocol {
	return plug.Protocol{
		Formats: []trace.Format{siptrace.Format()},
		Judge: judge.Part{
			Rules: []judge.RuleSet{
				judge.RulesOf(mm1sip.Rules()),
				judge.RulesOf(rules.When((*flow.Event).OnMM1OrMM4, mm1sip.MessagingRules()...)),
			},
			Track: mm1sip.Track,
		},
		Steps:    mm1sipsteps.Part(),
		Peers:    mm1siplab.Start,
		Probes:   probes,
		Builtin:  builtinPart(),
		Editor:   editorPart(),
		Decoders: decoders(),
		Codecs:   codecs(),
		Offline:  offlinePart(),
	}
}
