package flow

// guess returns a fallback for find. A capture that began midway gets none: what the message
// refers to may have come before it, and the nearest MM would then be the wrong one.
func guess[T any](e *Event, test func(*T) bool) func(*T) bool {
	if e.Midway {
		return func(*T) bool { return false }
	}
	return test
}
