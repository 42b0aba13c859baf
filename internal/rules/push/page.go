package push

import (
	"slices"

	"github.com/mmspec/mmspec/internal/catalog"
	"github.com/mmspec/mmspec/internal/rules"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// pageRules are those of 7.1.
func pageRules() []rule {
	return slices.Concat(
		rules.When(sends(catalog.PushSender, sip.MESSAGE),
			rules.New("PUSH-7.1.2-4", "its MESSAGE has at most 1300 bytes", fits)),
	)
}

func fits(e *Event) result {
	return rules.Require(len(e.Data) <= sippush.Limit, "a MESSAGE of %d bytes", len(e.Data))
}
