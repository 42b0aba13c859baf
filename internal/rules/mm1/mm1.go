// Package mm1 holds the rules of TS 23.140 on MM1, whatever its binding: 7.1.4, 7.1.9 and 8.1.
package mm1

import (
	"github.com/mmspec/mmspec/internal/rules"
	"github.com/mmspec/mmspec/internal/rules/flow"
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*flow.Event] { return nil }
