// Package mscf simulates the Messaging Service Control Function, which a relay asks about MMs on MM10 (TS 29.140).
package mscf

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// Start listens, and answers each MPR by the rule that decide gives for it.
func Start(config diameternet.Config, local link.Addr, decide func(*diameter.Message) Rule) (*diameternet.Node, error) {
	d := config.Dictionary
	config.Handle = func(c *diameternet.Conn, request *diameter.Message) {
		if code, failed := d.Refuse(request); config.Strict && code != 0 {
			answer := c.NewAnswer(request, code)
			answer.AVPs = append(answer.AVPs, d.Group(diameter.FailedAVP, failed))
			c.Answer(request, answer)
			return
		}
		rule := decide(request)
		if rule.Decoy != nil {
			decoy := answer(d, c, request, rule.Decoy)
			decoy.HopByHop ^= 1 << 31
			c.Answer(request, decoy)
		}
		switch send := func(context.Context) { c.Answer(request, answer(d, c, request, rule.Answer)) }; {
		case rule.Silent:
		case rule.Delay == 0:
			send(context.Background())
		default:
			config.Tasks.After(time.Duration(rule.Delay), send)
		}
	}
	node := diameternet.NewNode(config)
	return node, node.Listen(local)
}

// answer starts from what leaves the MM as it is, and applies the lines to that.
// A success repeats the recipients, and 2002 also what the sender asked for, as an absent AVP can be read in two ways.
func answer(d *diameter.Dictionary, c *diameternet.Conn, request *diameter.Message, lines []string) *diameter.Message {
	outcome := &diameter.Message{AVPs: diameter.AVPs{d.Number(diameter.ResultCode, diameter.Success)}}
	_ = d.Edit(outcome, slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return !strings.HasPrefix(line, string(diameter.ResultCode)) })...)
	m := c.NewAnswer(request, outcome.Result())
	wish := func(name diameter.Name) *diameter.AVP {
		n, _ := request.First(name).Number()
		return d.Number(name, n)
	}
	modifies := outcome.Result() == diameter.LimitedSuccess
	for i, initial := range request.All(diameter.InitialRecipient) {
		number, numbered := initial.Members.First(diameter.SequenceNumber).Number()
		if !numbered {
			number = uint32(i + 1)
		}
		group := d.Group(diameter.ResultRecipient, d.Number(diameter.SequenceNumber, number), d.Text(diameter.RecipientAddress, initial.Members.Get(diameter.RecipientAddress)))
		if modifies && d.Draft {
			group.Members = append(group.Members, wish(diameter.SenderVisibility))
		}
		if outcome.Result()/1000 == 2 {
			m.AVPs = append(m.AVPs, group)
		}
	}
	for _, name := range diameter.Wishes() {
		if modifies && (name != diameter.SenderVisibility || !d.Draft) {
			m.AVPs = append(m.AVPs, wish(name))
		}
	}
	_ = d.Edit(m, lines...) // whoever made the rule has checked them
	return m
}
