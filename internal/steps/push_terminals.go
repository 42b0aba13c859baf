package steps

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/simulators/pushreceiver"
)

// severalTerminalSteps give a user two terminals, and push to one of them.
func severalTerminalSteps() []step {
	return []step{
		{"{user} has registered two terminals, each with a GRUU", func(c call) result {
			return c.twoTerminals(func(f *pushreceiver.Features, n int) { f.Instance = n })
		}},
		{"{user} has registered one terminal for {string} and another for {string}", func(c call) result {
			return c.twoTerminals(func(f *pushreceiver.Features, n int) { f.Applications = c.args[n : n+1] })
		}},
		{"a short text is pushed to the GRUU of {user}'s terminal {int}", func(c call) result {
			terminal, r := c.terminal(c.user(0), c.number(1))
			if terminal == nil {
				return r
			}
			if !terminal.Contact().Params.Has("gr") {
				return rules.NotUsed("the HSP gave the terminal no GRUU")
			}
			p := c.newPush(c.user(0), hook.Inline)
			p.Terminal = terminal.Contact().String()
			return c.startPush(c.user(0), p, pushesByMessage)
		}},
		{"a short text is pushed to {user} that requires {string}", func(c call) result {
			p := c.newPush(c.user(0), hook.Inline)
			p.Applications, p.Edit = c.args[1:], func(m *sip.Message) { m.Set("Accept-Contact", m.Get("Accept-Contact")+";require;explicit") }
			return c.startPush(c.user(0), p, pushesByMessage)
		}},
		{"something has reached {user}'s terminal", func(c call) result {
			terminal, r := c.terminal(c.user(0), 1)
			if terminal != nil && !c.poll(func() bool { return len(c.pushedTo(c.user(0))) > 0 }) {
				return rules.Unclear("no content has reached the terminal")
			}
			return r
		}},
		{"only {user}'s terminal {int} receives the push", call.reachesOneTerminal},
	}
}

func (c call) twoTerminals(change func(*pushreceiver.Features, int)) (r result) {
	for n := 1; n <= 2 && r.Holds(); n++ {
		features := c.features()
		change(&features, n)
		r = c.hasTerminal(c.user(0), features)
	}
	return r
}

func (c call) terminal(actor *lab.Actor, n int64) (*pushreceiver.Agent, result) {
	if all := c.push.terminals[actor]; n >= 1 && int(n) <= len(all) {
		return all[n-1], result{}
	}
	return nil, rules.Unclear("%s has no terminal %d", actor.Name, n)
}

func (c call) reachesOneTerminal() result {
	actor := c.user(0)
	meant, r := c.terminal(actor, c.number(1))
	if meant == nil {
		return r
	}
	if r = c.terminalReceives(actor); !r.Holds() {
		return r
	}
	c.letArrive() // a proxy that forks does so at once
	for i, terminal := range c.push.terminals[actor] {
		if terminal != meant && slices.ContainsFunc(terminal.Received(), c.isLatestPush) {
			return rules.Breach("terminal %d received it", i+1)
		}
	}
	return rules.OK()
}
