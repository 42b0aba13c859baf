// Package mm1 holds the rules of TS 23.140 on MM1, whatever its binding: 7.1 and 8.1.
// docs/readings-mm1.md lists the readings that they take.
package mm1

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
)

type (
	event  = flow.Event
	rule   = rules.Rule[*event]
	result = rules.Result
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*flow.Event] {
	return slices.Concat(requestRules(), notificationRules(), retrievalRules(), historyRules(), forwardingRules(), hidingRules(), reportRules(), uaRules(),
		chargingRules(), indicatorRules(), boxRules(), uaBoxRules())
}

// placed narrows a match to the events whose MM was seen to go into the relay.
func placed(match func(*event) bool) func(*event) bool {
	return func(e *event) bool { return e.MM != nil && match(e) }
}
