package mm1sip

import (
	"github.com/mmspec/mmspec/internal/rules"
	"github.com/mmspec/mmspec/internal/rules/flow"
)

// MessagingRules returns the rules of 3.2.3 to 3.2.8, which follow an MM.
func MessagingRules() []rules.Rule[*flow.Event] { return nil }
