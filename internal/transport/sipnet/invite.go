package sipnet

import (
	"context"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// The timers of RFC 3261 17. INVITE has machines of our own, as sipgo's write ACK and 100 from their parsed request.
const (
	t1          = 500 * time.Millisecond
	t2          = 4 * time.Second
	timerB      = 64 * t1
	timerC      = 181 * time.Second
	tryingAfter = 200 * time.Millisecond
)

// Inviting is what the sender of an INVITE can do while it is under way. The zero value does neither.
type Inviting struct {
	// Cancel withdraws the request when it is closed. The final response is still returned.
	Cancel <-chan struct{}
	// Heard gets each provisional response, and each 2xx that follows the final response.
	Heard func(context.Context, *sip.Message)
}

type inviteClient struct {
	Inviting
	endpoint  *Endpoint
	sent      *sip.Message
	remote    link.Addr
	responses chan *sip.Message
}

// Invite sends an INVITE, with a Via of its own on top, and returns the final response.
// It acknowledges a failure. A 2xx is the caller's to acknowledge.
func (e *Endpoint) Invite(ctx context.Context, request *sip.Message, remote link.Addr, inviting Inviting) (*sip.Message, error) {
	sent, remote, err := e.ready(ctx, request, remote)
	if err != nil {
		return nil, err
	}
	c := &inviteClient{inviting, e, sent, remote, make(chan *sip.Message, 16)}
	key := attempt(sent)
	e.mu.Lock()
	e.inviting[key] = c
	e.mu.Unlock()
	final, err := c.await(ctx)
	if err == nil {
		c.acknowledge(final)
	}
	e.tasks.Go(func(ctx context.Context) {
		c.linger(ctx)
		e.mu.Lock()
		defer e.mu.Unlock()
		if e.inviting[key] == c {
			delete(e.inviting, key)
		}
	})
	return final, err
}

// attempt is what an INVITE shares with its responses, its CANCEL and its ACK, whatever their Via says.
func attempt(m *sip.Message) string {
	number, _ := m.CSeq()
	return fmt.Sprint(m.Get("Call-ID"), " ", strings.ToLower(m.Tag("From")), " ", number)
}

// Post sends a request that has no transaction, with a Via of its own on top.
// The function that it returns sends the same bytes again.
func (e *Endpoint) Post(ctx context.Context, request *sip.Message, remote link.Addr) (again func() error, err error) {
	sent, remote, err := e.ready(ctx, request, remote)
	if err != nil {
		return nil, err
	}
	again = func() error { return e.pass(link.Packet{Remote: remote, Data: sent.Bytes()}) }
	return again, again()
}

func (c *inviteClient) send(m *sip.Message) error {
	return c.endpoint.pass(link.Packet{Remote: c.remote, Data: m.Bytes()})
}

func (c *inviteClient) await(ctx context.Context) (*sip.Message, error) {
	resend, interval := time.NewTimer(t1), t1
	if c.remote.Transport != link.UDP {
		resend.Stop()
	}
	giveUp := time.NewTimer(timerB)
	var withdrawn <-chan struct{} // nil until a CANCEL may be sent (RFC 3261 9.1)
	proceeding, cancelled := false, false
	cancel := func() {
		withdrawn, cancelled = nil, true
		giveUp.Reset(timerB)
		c.endpoint.tasks.Go(func(ctx context.Context) { _, _ = c.endpoint.transact(ctx, c.sibling(sip.CANCEL), c.remote) }) // the INVITE's response tells
	}
	for err := c.send(c.sent); ; {
		if err != nil {
			return nil, err
		}
		select {
		case response := <-c.responses:
			if response.IsFinal() {
				return response, nil
			}
			if resend.Stop(); !cancelled {
				proceeding, withdrawn = true, c.Cancel
				giveUp.Reset(timerC)
			}
			c.hear(ctx, response)
		case <-resend.C:
			interval *= 2
			resend.Reset(interval)
			err = c.send(c.sent)
		case <-withdrawn:
			cancel()
		case <-giveUp.C:
			if !proceeding || cancelled {
				return nil, context.DeadlineExceeded
			}
			cancel()
		case <-ctx.Done():
			err = ctx.Err()
		case <-c.endpoint.tasks.Done():
			err = net.ErrClosed
		}
	}
}

func (c *inviteClient) hear(ctx context.Context, response *sip.Message) {
	if c.Heard != nil {
		c.Heard(ctx, response)
	}
}

// linger deals with final responses that come again, or late.
func (c *inviteClient) linger(ctx context.Context) {
	for end := time.After(timerB); ; {
		select {
		case response := <-c.responses:
			if c.acknowledge(response); response.IsSuccess() {
				c.hear(ctx, response)
			}
		case <-end:
			return
		case <-ctx.Done():
			return
		}
	}
}

func (c *inviteClient) acknowledge(response *sip.Message) {
	if response.Status >= 300 {
		ack := c.sibling(sip.ACK)
		ack.Set("To", response.Get("To"))
		_ = c.send(ack) // the response will come again
	}
}

// sibling returns the CANCEL, or the ACK of a failure, which share the INVITE's branch (RFC 3261 9.1, 17.1.1.3).
func (c *inviteClient) sibling(method string) *sip.Message {
	m := &sip.Message{Method: method, URI: c.sent.URI}
	m.Add("Via", c.sent.Get("Via"))
	m.Add("Max-Forwards", "70")
	for _, name := range []string{"Route", "From", "To", "Call-ID"} {
		m.Add(name, c.sent.All(name)...)
	}
	number, _ := c.sent.CSeq()
	m.Add("CSeq", fmt.Sprint(number, " ", method))
	return m
}

func (e *Endpoint) dispatchInviteResponse(m *sip.Message) {
	e.mu.Lock()
	c := e.inviting[attempt(m)]
	e.mu.Unlock()
	if c != nil {
		select {
		case c.responses <- m:
		default: // a flood is dropped
		}
	}
}
