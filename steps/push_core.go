package steps

import (
	"github.com/mmspec/mmspec/internal/hook"
)

// coreSteps judge an HSP under test as the SIP/IP Core of SIP Push.
func coreSteps() []step {
	return []step{
		{"a short text is pushed to {user}", func(c call) result {
			return c.startPush(c.user(0), c.newPush(c.user(0), hook.Inline), "")
		}},
	}
}
