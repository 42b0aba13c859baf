// Package enc holds the rules on the encoding of MMS PDUs and WSP.
package enc

import (
	"github.com/mmspec/mmspec/internal/rules"
	"github.com/mmspec/mmspec/internal/rules/flow"
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*flow.Event] { return nil }
