package mm1sipsteps

import (
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
)

// answerSteps are those on the SUT's final response to the last request that it was sent.
func answerSteps(role catalog.Role) steps.Table {
	sut := "the " + role.Title()
	return steps.Table{
		steps.Phrase(sut+" answers {statuses}", call.answers),
		steps.Phrase(sut+" refuses", call.answersFailure),
		steps.Phrase(sut+" gives a final response other than {statuses}", call.answersOtherThan),
	}
}

// carrierSteps are those on the SIP transactions that carry PDUs, for a UA or a relay under test.
func carrierSteps(role catalog.Role) steps.Table {
	sut := "the " + role.Title()
	return steps.Table{
		steps.Phrase(sut+" answers the {message} with a 2xx", call.takesMessage),
		steps.Phrase(sut+" sends the {message} again until it is answered", call.retransmits),
		steps.Phrase("the network repeats the {message}", call.duplicates),
		steps.Phrase(sut+" answers the repeat as it did the original", call.answersRepeat),
		steps.Phrase(sut+" sends two of the {message}, the second only after the first is answered", call.takesTurns),
	}
}
