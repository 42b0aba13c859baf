package trace

// Blindness is what the source of a record does not show. The record of a live run has none.
type Blindness uint8

// What a source may not show.
const (
	// Context is all but the bytes: a saved message has no time, addresses, link or envelope, and nothing before it.
	Context Blindness = 1 << iota
	// Beginning is what came before a capture began. Such a capture may also hold anyone's traffic.
	Beginning
	// LineEnds are those that the sender wrote, where saving has changed them.
	LineEnds
)

// Lacks reports whether the record's source does not show something, or any of several things.
func (r *Record) Lacks(b Blindness) bool { return r.Blind&b != 0 }
