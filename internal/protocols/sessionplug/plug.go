// Package sessionplug plugs in the sessions of SIP Push, over MSRP.
package sessionplug

import (
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/session"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/steps/sessionsteps"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
)

// Protocol returns all its parts.
func Protocol() plug.Protocol {
	return plug.Protocol{
		Formats:  []trace.Format{msrptrace.Format()},
		Judge:    judge.Part{Rules: []judge.RuleSet{judge.RulesOf(session.Rules())}, Track: session.Track},
		Steps:    sessionsteps.Part(),
		Probes:   probes,
		Builtin:  builtinPart(),
		Editor:   editorPart(),
		Decoders: decoders(),
		Codecs:   codecs(),
		Offline:  offlinePart(),
	}
}
