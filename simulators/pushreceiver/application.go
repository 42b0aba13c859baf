package pushreceiver

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// maxKept is how many of its latest pushes an agent remembers.
const maxKept = 64

// admit returns the delivery that a MESSAGE or an INVITE starts, still without content,
// or else the status that refuses it (9.2.2, 10.3.2 and Appendix D).
func (a *Agent) admit(request *sip.Message) (hook.Delivery, int) {
	a.mu.Lock()
	defer a.mu.Unlock()
	refusal := a.refusal
	if a.refusal = ""; refusal != "" {
		return hook.Delivery{}, statusOf(refusal)
	}
	application, known := a.application(sippush.Targets(request))
	if !known || a.inactive {
		return hook.Delivery{}, 408
	}
	delivery := hook.Delivery{Application: application}
	if asserted, ok := request.Address("P-Asserted-Identity"); ok {
		delivery.Origin = asserted.URI.String()
	}
	return delivery, 0
}

func statusOf(outcome hook.Outcome) int {
	return map[hook.Outcome]int{hook.Retry: 603, hook.Refused: 403, hook.Undeliverable: 408, hook.NoResources: 500, hook.UnsupportedType: 415}[outcome]
}

func (a *Agent) application(targets []string) (string, bool) {
	for _, target := range targets {
		if name, found := sippush.Find(a.config.Applications, target); found {
			return name, true
		}
	}
	if len(a.config.Applications) == 0 {
		return "", a.config.Lenient
	}
	return a.config.Applications[0], len(targets) == 0 || a.config.Lenient
}

// takes reports whether the applications can process content of the type.
func (a *Agent) takes(contentType string) bool {
	media := mime.ParseType(contentType).Media
	return a.config.Types == nil || slices.ContainsFunc(a.config.Types, func(t string) bool { return strings.EqualFold(t, media) })
}

// deliver hands a complete push to its application, whichever mode it came by.
func (a *Agent) deliver(delivery hook.Delivery) {
	a.mu.Lock()
	a.received = recent.Add(a.received, delivery, maxKept)
	a.mu.Unlock()
	if a.config.Deliver != nil {
		a.config.Deliver(a.user, delivery)
	}
}

// Received returns what the applications have got since the agent was switched on, the latest last.
func (a *Agent) Received() []hook.Delivery {
	a.mu.Lock()
	defer a.mu.Unlock()
	return slices.Clone(a.received)
}

// Refuse makes the agent turn the next push down. It reports false for an outcome that is no refusal.
func (a *Agent) Refuse(outcome hook.Outcome) bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	if statusOf(outcome) != 0 {
		a.refusal = outcome
	}
	return statusOf(outcome) != 0
}
