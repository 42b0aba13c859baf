package hook

import (
	"fmt"

	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// The actions of a relay with MM10.
const (
	SetTriggers Action = "triggers"
	Charges     Action = "charges"
)

// A Trigger makes a relay ask the MSCF.
type Trigger struct {
	Event      diameter.Trigger `json:"event"`
	ServiceKey string           `json:"serviceKey,omitempty"`
}

func triggerInstruction(r Request) string {
	text := "In the relay, remove the MSCF triggers of " + r.User + "."
	for _, t := range r.Triggers {
		text += fmt.Sprintf(" Set one for Trigger-Event %d, with the service key %q.", t.Event, t.ServiceKey)
	}
	return text
}
