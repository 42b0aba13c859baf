package rules

import (
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// A Suspect is the fault that a check looks for: its kind, and the field that it would be in.
// A field that should have another form, place or value, but is not there at all, counts as missing.
type Suspect struct{ problem fault.Problem }

func inField(kind fault.Kind, field fault.Field) Suspect {
	return Suspect{fault.Problem{Kind: kind.Of(field), Field: field}}
}

func inMessage(kind fault.Kind) Suspect { return Suspect{fault.Problem{Kind: kind}} }

// Missing suspects that a message lacks a field.
func Missing(name string) Suspect { return inField(fault.Missing, fault.Absent(name)) }

// Forbidden suspects that a field is there which must not be, or is there once too often.
func Forbidden(field fault.Field) Suspect { return inField(fault.Forbidden, field) }

// Malformed suspects that a field breaks its grammar.
func Malformed(field fault.Field) Suspect { return inField(fault.Malformed, field) }

// Misplaced suspects that a field stands in the wrong place.
func Misplaced(field fault.Field) Suspect { return inField(fault.Misplaced, field) }

// Wrong suspects that a field has another value than was due. That includes the status of a response.
func Wrong(field fault.Field) Suspect { return inField(fault.Wrong, field) }

// Changed suspects that what went in has come out altered, or not at all. The value is "" if it is too long to quote.
func Changed(field fault.Field, wentIn string) Suspect {
	return inField(fault.Changed, field).Due(wentIn)
}

// Reported suspects what a hook has answered under a key of its JSON.
func Reported(key string) Suspect { return inField(fault.Reported, fault.Beside(key)) }

// NoMessage suspects that a message which is due does not come. It takes the name of that message's type.
func NoMessage(due string) Suspect { return inMessage(fault.NoMessage).Due(due) }

// Unexpected suspects that a message has come which must not, whatever its fields.
func Unexpected() Suspect { return inMessage(fault.Unexpected) }

// OutOfOrder suspects that a message has come before one that it must follow.
func OutOfOrder() Suspect { return inMessage(fault.OutOfOrder) }

// Untimely suspects that a message has come too early or too late. A wrong time in a field is Wrong.
func Untimely() Suspect { return inMessage(fault.Untimely) }

// WrongLink suspects the transport, its security or the state of the connection.
func WrongLink() Suspect { return inMessage(fault.WrongLink) }

// Like suspects what a codec or another check has found, so that it can be worded anew.
func Like(problem fault.Problem) Suspect { return Suspect{problem} }

// Due adds the value that was due.
func (s Suspect) Due(value string) Suspect {
	s.problem.Expected = value
	return s
}

// Breach finds the fault, which every reading forbids. The text says what arrived.
func (s Suspect) Breach(format string, args ...any) Result { return s.found(Broken, format, args) }

// Doubt finds the fault, which only some readings forbid.
func (s Suspect) Doubt(format string, args ...any) Result { return s.found(Disputed, format, args) }

// Unless is OK if the condition holds, and otherwise a Breach.
func (s Suspect) Unless(condition bool, format string, args ...any) Result {
	if condition {
		return OK()
	}
	return s.Breach(format, args...)
}

func (s Suspect) found(outcome Outcome, format string, args []any) Result {
	r := Result{Outcome: outcome, Problem: s.problem}
	r.Found = fmt.Sprintf(format, args...)
	return r
}

// NoneOf is OK if there is no problem. Otherwise it is a Breach that has the data of the first, and the text of each.
func NoneOf(problems []fault.Problem, text func(fault.Problem) string) Result {
	if len(problems) == 0 {
		return OK()
	}
	texts := make([]string, len(problems))
	for i, p := range problems {
		texts[i] = text(p)
	}
	return Like(problems[0]).Breach("%s", strings.Join(texts, "; "))
}
