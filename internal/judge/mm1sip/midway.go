package mm1sip

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
)

// isStranger reports whether the user is known only from a capture, and so has no secret or other identity to go by.
func (e *Event) isStranger() bool { return e.Lacks(trace.Beginning) && e.User.Private == "" }

func lacksUser() result { return rules.Lacks("a profile that has the user") }

// startsAnew reports whether a REGISTER is that of a UA that has been switched on, which no hook tells in a capture.
func (e *Event) startsAnew() bool {
	last := e.state.registration.last
	return e.Lacks(trace.Beginning) && (last == nil || last.SIP.Get("Call-ID") != e.SIP.Get("Call-ID"))
}

// mayHaveProved reports whether a capture lacks what it takes to check the HSP's proof.
func (e *Event) mayHaveProved(hasRspauth bool) bool {
	credentials := credentialsOf(e.Request.SIP)
	offer := e.state.offers[credentials.Get("nonce")]
	isAKA := offer.IsAKA() || credentials.IsAKA()
	return e.Lacks(trace.Beginning) && (e.isStranger() && (hasRspauth || isAKA) || isAKA && offer == nil)
}
