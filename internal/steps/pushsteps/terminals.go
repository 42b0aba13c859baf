package pushsteps

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
)

func (c Call) hasTwoGRUUs(actor *lab.Actor) result {
	return c.twoTerminals(actor, func(f *pushreceiver.Features, n int) { f.Instance = n })
}

func (c Call) hasTerminalForEach(actor *lab.Actor, firstApplication, secondApplication string) result {
	return c.twoTerminals(actor, func(f *pushreceiver.Features, n int) {
		f.Applications = []string{firstApplication, secondApplication}[n-1 : n]
	})
}

func (c Call) pushesToGRUU(actor *lab.Actor, number int64) result {
	terminal, r := c.terminal(actor, number)
	if terminal == nil {
		return r
	}
	if !terminal.Contact().Params.Has("gr") {
		return rules.NotUsed("the HSP gave the terminal no GRUU")
	}
	p := c.newPush(actor, hook.Inline)
	p.Terminal = terminal.Contact().String()
	return c.StartPush(actor, p, pushesByMessage)
}

func (c Call) pushesRequiring(actor *lab.Actor, application string) result {
	p := c.newPush(actor, hook.Inline)
	p.Applications = []string{application}
	p.Edit = func(m *sip.Message) { m.Set("Accept-Contact", m.Get("Accept-Contact")+";require;explicit") }
	return c.StartPush(actor, p, pushesByMessage)
}

func (c Call) hasReceivedSomething(actor *lab.Actor) result {
	terminal, r := c.terminal(actor, 1)
	if terminal != nil && !c.Poll(func() bool { return len(c.PushedTo(actor)) > 0 }) {
		return rules.Unclear("no content has reached the terminal")
	}
	return r
}

func (c Call) twoTerminals(actor *lab.Actor, change func(*pushreceiver.Features, int)) (r result) {
	for n := 1; n <= 2 && r.Holds(); n++ {
		features := c.Features()
		change(&features, n)
		r = c.HasTerminal(actor, features)
	}
	return r
}

func (c Call) terminal(actor *lab.Actor, n int64) (*pushreceiver.Agent, result) {
	if all := c.state.terminals[actor]; n >= 1 && int(n) <= len(all) {
		return all[n-1], result{}
	}
	return nil, rules.Unclear("%s has no terminal %d", actor.Name, n)
}

func (c Call) reachesOneTerminal(actor *lab.Actor, number int64) result {
	meant, r := c.terminal(actor, number)
	if meant == nil {
		return r
	}
	r = c.terminalReceives(actor)
	if !r.Holds() {
		return r
	}
	c.LetArrive() // a proxy that forks does so at once
	for i, terminal := range c.state.terminals[actor] {
		if terminal != meant && slices.ContainsFunc(terminal.Received(), c.isLatestPush) {
			return rules.Unexpected().Breach("terminal %d received it", i+1)
		}
	}
	return rules.OK()
}
