// Package foreign simulates the relay of another operator, as a relay under test meets it on MM4.
package foreign

import (
	"context"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

// A Relay answers each request that asks for it. What it sends of its own accord is up to the scenario.
type Relay struct {
	Domain string
	Send   mailnet.Sender
	Tasks  *link.Tasks
	IDs    *ids.Source

	mu      sync.Mutex
	answers []answer
}

type answer struct {
	user   profile.User
	status mm4.RequestCode
	text   string
}

// Answer sets the status, and any text, of the responses to MMs for a user. With no status, there are none.
func (r *Relay) Answer(user profile.User, status mm4.RequestCode, text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.answers = append(r.answers, answer{user, status, text})
}

// Receive takes a mail from the SUT.
func (r *Relay) Receive(envelope trace.Envelope, data []byte) {
	request, err := mm4.Parse(data)
	if err != nil {
		return
	}
	chosen := answer{status: mm4.OK}
	r.mu.Lock()
	for _, a := range r.answers {
		if slices.ContainsFunc(envelope.To, a.user.Has) {
			chosen = a
		}
	}
	r.mu.Unlock()
	response, to := interwork.Response(request, chosen.status)
	if response == nil || chosen.status == "" {
		return
	}
	if chosen.text != "" {
		response.Add(mm4.StatusText.Of(chosen.text))
	}
	from := interwork.Stamp(response, r.Domain, r.IDs.Token())
	r.Tasks.Go(func(ctx context.Context) {
		_ = r.Send(ctx, trace.Envelope{From: from, To: []string{to}}, response.Bytes()) // a refusal is in the trace
	})
}
