package mm4steps

import (
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/steps"
)

// judgeSteps judge what a relay under test does towards the foreign relay.
func judgeSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the foreign relay receives {a} {mm4}", call.receivesMail),
		steps.Phrase("the foreign relay receives no {mm4}", call.receivesNoMail),
		steps.Phrase("the relay takes the MM for {users}", call.takesMMFor),
		steps.Phrase("the relay has responded to an MM from {user} to {user}", call.hasResponded),
		steps.Phrase("the relay turns the MM down with an error status or an SMTP error", call.turnsDown),
		steps.Phrase("the relay takes the MM4_forward.RES", call.takesResponse),
		steps.Phrase("the relay does not send the MM again", call.doesNotResend),
		steps.Phrase("the relay passes the MM on to {users}, unless it refuses it", call.passesOnUnlessRefusing),
	}
}

// foreignSteps make the simulated foreign relay send a relay under test MMs and reports, and say how it responds.
func foreignSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the foreign relay sends {mm} from {user} to {users}{mail}", call.mailsMM),
		steps.Phrase("the foreign relay sends {mm} in {style} headers from {user} to {users}{mail}", call.mailsStyledMM),
		steps.Phrase("the foreign relay sends {a} {report} from {user}{mail}", call.mailsReport),
		steps.Phrase("the foreign relay responds for {user} with the status {string}", call.setsResponseStatus),
		steps.Phrase("the foreign relay responds for {user} with the status {string} and the text {string}", call.setResponse),
		steps.Phrase("the foreign relay does not respond for {user}", func(c call, actor *lab.Actor) result { return c.setResponse(actor, "", "") }),
	}
}
