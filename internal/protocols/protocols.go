// Package protocols has the one list of the protocols. Each plugs in from a package below this one.
package protocols

import (
	"github.com/mmspec/mmspec/internal/protocols/mm10plug"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/protocols/mm1sipplug"
	"github.com/mmspec/mmspec/internal/protocols/mm3plug"
	"github.com/mmspec/mmspec/internal/protocols/mm4plug"
	"github.com/mmspec/mmspec/internal/protocols/mm7plug"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/protocols/pushplug"
	"github.com/mmspec/mmspec/internal/protocols/sessionplug"
)

// All returns every protocol, each after those that it builds on.
func All() plug.Set {
	return plug.Set{
		mm1plug.Protocol(),
		mm1sipplug.Protocol(),
		mm4plug.Protocol(),
		mm3plug.Protocol(),
		mm7plug.Protocol(),
		pushplug.Protocol(),
		sessionplug.Protocol(),
		mm10plug.Protocol(),
	}
}
