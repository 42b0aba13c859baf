package ua

import (
	"context"
	"time"

	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Client is the part of an agent that deals with the HSP: it registers, and answers challenges.
// The agents of SIP Push use it, and serve their endpoints themselves.
type Client struct{ agent *Agent }

// NewClient returns a client. It reads User, IDs, Domain, HSP and Trusting.
func NewClient(endpoint *sipnet.Endpoint, config Config) Client {
	agent := New(config)
	agent.endpoint = endpoint
	return Client{agent}
}

// Contact returns the URI that the client registers.
func (c Client) Contact() sip.URI { return c.agent.Contact() }

// Register is that of an agent.
func (c Client) Register(ctx context.Context, attempt Attempt) (*sip.Message, error) {
	return c.agent.Register(ctx, attempt)
}

// Leave is that of an agent.
func (c Client) Leave(ctx context.Context) bool { return c.agent.Leave(ctx) }

// Reset makes the client forget its registration and its challenge.
func (c Client) Reset() { c.agent.Reset() }

// Left returns how long the registration lasts. It is not positive if there is none.
func (c Client) Left() time.Duration {
	c.agent.mu.Lock()
	defer c.agent.mu.Unlock()
	return time.Until(c.agent.session.registeredUntil)
}

// Do sends a request to the HSP, and again with the next CSeq for each challenge. It returns the last response.
func (c Client) Do(ctx context.Context, request *sip.Message) (*sip.Message, error) {
	return c.agent.exchange(ctx, c.agent.current(), tries(request), Valid)
}

// Adopt takes the challenge of a 401 or 407, for a request that Do cannot send.
func (c Client) Adopt(response *sip.Message) error {
	c.agent.mu.Lock()
	defer c.agent.mu.Unlock()
	return c.agent.adopt(c.agent.session, response)
}

// Sign gives a request the credentials for the latest challenge, if there has been one.
func (c Client) Sign(request *sip.Message) error {
	c.agent.mu.Lock()
	defer c.agent.mu.Unlock()
	return c.agent.sign(c.agent.session, request, Valid)
}
