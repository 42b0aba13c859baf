// Package mmflow follows MMs on any interface, for the steps of the protocols that carry them. It has no steps itself.
package mmflow

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/steps"
)

type result = rules.Result

// The requirements that scenarios with MMs rest on, whichever protocol they are about.
const (
	AcceptsSubmission = "MMS-8.1.3-3"
	NotifiesRecipient = "MMS-8.1.3-5"
	StartsRetrieval   = "MMS-8.1.5.1-1"
	AnswersRetrieval  = "MMS-8.1.5.1-2"
	RoutesOnward      = "MMS-8.4.1.1-1"
	TakesFromForeign  = "MMS-8.4.1.1-3"
	MailsOut          = "MM3-2.1.1-1"
)

// A Call is one step that deals with MMs.
type Call struct{ steps.Call }

// NewCall wraps the frame's call.
func NewCall(c steps.Call) Call { return Call{c} }
