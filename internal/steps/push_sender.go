package steps

import (
	"github.com/mmspec/mmspec/internal/spec/hook"
)

const pushesByMessage = "PUSH-7.1.2-12"

// senderSteps work and judge a push sender under test.
func senderSteps() []step {
	return []step{
		{"the push sender is asked to push a short text to {user}", func(c call) result {
			return c.startPush(c.user(0), c.newPush(c.user(0), hook.Inline), pushesByMessage)
		}},
	}
}
