package fault

// A Kind says in which way something is wrong. Its String is published in results.json, and stays as it is.
type Kind uint8

// The kinds. Those up to Reported are about a field, and the others about a message as a whole.
const (
	None Kind = iota

	Missing   // a field that must be there is not
	Forbidden // a field is there that must not be, or is there once too often
	Malformed // a field breaks its grammar, or the framing around it
	Misplaced // a field stands in the wrong place
	Wrong     // a field has another value than was due
	Changed   // what went in has come out altered, or has been lost on its way
	Reported  // a hook's answer shows that the product has not done as it should

	NoMessage  // a message that was due has not come
	Unexpected // a message has come that must not
	OutOfOrder // a message has come before one that it must follow
	Untimely   // a message has come too early or too late
	WrongLink  // the transport, its security or the state of the connection is wrong
)

func (k Kind) String() string {
	return [...]string{
		None:       "",
		Missing:    "missing-field",
		Forbidden:  "forbidden-field",
		Malformed:  "malformed",
		Misplaced:  "misplaced-field",
		Wrong:      "wrong-value",
		Changed:    "changed",
		Reported:   "reported",
		NoMessage:  "missing-message",
		Unexpected: "unexpected-message",
		OutOfOrder: "out-of-order",
		Untimely:   "wrong-time",
		WrongLink:  "wrong-link",
	}[k]
}

// IsAboutField reports whether a problem of this kind names a field.
func (k Kind) IsAboutField() bool { return k >= Missing && k <= Reported }

// Of returns the kind that the fault has in a field: what is not there has no wrong form, place or value, but is missing.
func (k Kind) Of(field Field) Kind {
	if field.Place == Nowhere && (k == Malformed || k == Misplaced || k == Wrong) {
		return Missing
	}
	return k
}
