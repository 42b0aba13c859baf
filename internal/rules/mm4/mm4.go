// Package mm4 holds the rules of TS 23.140 on MM4: 8.4.
package mm4

import (
	"github.com/mmspec/mmspec/internal/rules"
	"github.com/mmspec/mmspec/internal/rules/flow"
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*flow.Event] { return nil }
