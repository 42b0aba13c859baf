// Package ua simulates the MMS User Agent, with MM1 over SIP (3GPP2 X.S0016-312) or over HTTP.
package ua

import (
	"context"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Device is one SIP endpoint, and the agents of the users who share it. It ends when the endpoint is closed.
type Device struct {
	endpoint *sipnet.Endpoint

	mu     sync.Mutex
	agents []*Agent
}

// NewDevice serves the endpoint.
func NewDevice(endpoint *sipnet.Endpoint) *Device {
	d := &Device{endpoint: endpoint}
	endpoint.Serve(d.handle)
	return d
}

// Add gives a user an agent, in place of any it had.
func (d *Device) Add(config Config) *Agent {
	agent := New(config)
	agent.endpoint = d.endpoint
	d.mu.Lock()
	defer d.mu.Unlock()
	d.agents = slices.DeleteFunc(d.agents, func(a *Agent) bool { return a.config.User.Is(config.User.Public) })
	d.agents = append(d.agents, agent)
	return agent
}

// Find returns the agent of the user with the given identity, or nil.
func (d *Device) Find(identity sip.URI) *Agent {
	return d.find(func(a *Agent) bool { return a.config.User.Is(identity) })
}

func (d *Device) find(match func(*Agent) bool) *Agent {
	d.mu.Lock()
	defer d.mu.Unlock()
	if i := slices.IndexFunc(d.agents, match); i >= 0 {
		return d.agents[i]
	}
	return nil
}

func (d *Device) handle(ctx context.Context, request *sipnet.Request) {
	if request.Method != sip.MESSAGE {
		request.AnswerOther(sip.MESSAGE)
		return
	}
	agent := d.Find(request.AddressURI("To"))
	if agent == nil {
		agent = d.find(func(a *Agent) bool { return a.config.User.Public.User == request.RequestURI().User })
	}
	if agent == nil {
		request.Answer(404)
		return
	}
	agent.receive(ctx, request)
}
