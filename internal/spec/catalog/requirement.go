// Package catalog holds the requirements that the harness gives verdicts on.
package catalog

import (
	"slices"
	"strings"
)

// A Role is the part that a product plays in the MMS system.
type Role string

// The roles. One is under test, and the lab simulates the others.
const (
	UA           Role = "ua"
	HSP          Role = "hsp"
	Relay        Role = "relay"
	MSCF         Role = "mscf"
	VASP         Role = "vasp"
	PushSender   Role = "push-sender"
	PushReceiver Role = "push-receiver"
)

// Parties that are only ever simulated.
const (
	SMSC     Role = "smsc"
	Foreign  Role = "foreign"  // the relay of another operator, on MM4
	Internet Role = "internet" // a mail server, on MM3
)

// Roles lists every role that can be under test.
func Roles() []Role { return []Role{UA, HSP, Relay, MSCF, VASP, PushSender, PushReceiver} }

// UnmarshalText reads a role in any letter case.
func (r *Role) UnmarshalText(text []byte) (err error) {
	*r, err = oneOf("role", string(text), Roles())
	return err
}

// Title returns the role as a sentence names it.
func (r Role) Title() string {
	switch r {
	case UA, HSP, MSCF, VASP, SMSC:
		return strings.ToUpper(string(r))
	case Foreign:
		return "foreign relay"
	case Internet:
		return "mail server"
	}
	return strings.ReplaceAll(string(r), "-", " ")
}

// A Level is the strength of a requirement.
type Level string

// The levels.
const (
	Shall  Level = "shall"
	Should Level = "should"
	May    Level = "may"
)

// A Requirement is one row of the catalogue.
type Requirement struct {
	ID     string
	Source string // the document that Clause is in
	Clause string
	Role   Role
	Level  Level
	When   []Capability // all must hold for the row to apply
	Text   string
	// Untestable says why no black-box test can judge the row. It is empty for a testable one.
	Untestable string
	// Sums is set for a row that has no check of its own, but derives its verdict from others.
	Sums []Term
}

// HasPrefix reports whether prefix is the id, or its start cut at a dot or a hyphen.
func HasPrefix(id, prefix string) bool {
	if len(prefix) > len(id) || !strings.EqualFold(id[:len(prefix)], prefix) {
		return false
	}
	return len(id) == len(prefix) || slices.Contains([]byte(".-"), id[len(prefix)])
}
