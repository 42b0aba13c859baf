package flow

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// guess returns a fallback for find. A capture that began midway gets none: what the message
// refers to may have come before it, and the nearest MM would then be the wrong one.
func guess[T any](e *Event, test func(*T) bool) func(*T) bool {
	if e.Lacks(trace.Beginning) {
		return func(*T) bool { return false }
	}
	return test
}

// Fetched judges a report that says that the MM was retrieved. A capture's filter may have left the GET out.
func (e *Event) Fetched(status fault.Field) rules.Result {
	d := e.Delivery
	asked := d.Fetch != nil || d.IsDirect() || d.Forward != nil
	if !asked && e.Lacks(trace.Beginning) {
		return rules.Lacks("the recipient's GET")
	}
	return rules.Wrong(status).Unless(asked, "Retrieved, for an MM that the recipient has not asked for")
}
