// Package mm1plug plugs in MM1, whatever its binding, and over HTTP with WAP push.
package mm1plug

import (
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/enc"
	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/mm1"
	"github.com/mmspec/mmspec/internal/judge/mm3"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/steps/mm1steps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
)

// Protocol returns all its parts.
func Protocol() plug.Protocol {
	encodings := enc.NewTable()
	return plug.Protocol{
		Formats: []trace.Format{httptrace.Format(), wsptrace.Format()},
		Judge: judge.Part{
			Rules: []judge.RuleSet{
				judge.RulesOf(rules.When((*flow.Event).OnMM1OrMM4, mm3.Sparing(mm1.Rules())...)),
				judge.RulesOf(encodings.Rules()),
			},
			Track: func(j *judge.Judge) judge.Tracker {
				mms := flow.Track(j)
				encodings.Follow(j, mms)
				return mms
			},
		},
		Steps:    mm1steps.Part(),
		Peers:    mm1lab.Start,
		Probes:   probes,
		Builtin:  builtinPart(),
		Editor:   editorPart(),
		Decoders: decoders(),
		Codecs:   codecs(),
		Offline:  offlinePart(),
	}
}
