package pushsession

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// defaultInterval is the session interval that RFC 4028 recommends, in seconds.
const defaultInterval = 1800

// A Manner is how one side signals. The zero value is that of an ordinary agent.
type Manner struct {
	// Timer is what a sender asks for, and the most that a receiver grants.
	Timer       sip.Timer
	MinInterval int64 // below which a receiver answers 422
	Neglectful  bool  // let the timer run out, and do nothing about it
	NoUpdate    bool  // leave UPDATE out of Allow
}

// A Call is one session.
type Call struct {
	agent  *Agent
	manner Manner
	terms  *Terms // nil for a sender
	dialog *sipnet.Dialog
	callID string
	offers link.Turns
	timed  chan struct{} // holds a token when the timer has been set anew
	ended  chan struct{}
	ending sync.Once

	mu        sync.Mutex
	draft     sdp.Draft
	described []byte
	streams   []*Stream
	interval  int64
	refreshes bool
	offering  bool
	updates   bool // the other side allows UPDATE
}

// A Stream is one m= line.
type Stream struct {
	Session *msrpnet.Session // nil if it was declined from the start
	Peer    sdp.Stream       // as the other side first described it

	own sdp.Transfer
}

// Streams returns the session's streams, in the order of their m= lines.
func (c *Call) Streams() []*Stream {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.streams
}

// describe writes this side's description. Its version counts the changes (RFC 3264 8).
func (c *Call) describe(m *sip.Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.draft.Streams = nil
	for _, s := range c.streams {
		c.draft.Streams = append(c.draft.Streams, s.own)
	}
	if !bytes.Equal(c.draft.Bytes(), c.described) {
		c.draft.Version++
		c.described = c.draft.Bytes()
	}
	m.SetBody(sdp.MediaType, c.described)
}

// introduce adds what each INVITE, UPDATE and 2xx to them has.
func (c *Call) introduce(m *sip.Message, timer sip.Timer) {
	methods := Methods()
	if c.manner.NoUpdate {
		methods = methods[:len(methods)-1]
	}
	m.Set("Contact", c.agent.Contact.Bracketed())
	m.Set("Allow", strings.Join(append(methods, sip.OPTIONS), ", "))
	m.Set("Supported", "timer")
	m.Set("Session-Expires", timer.String())
}

// begin makes the call known to its agent, and runs its timer.
func (c *Call) begin(dialog *sipnet.Dialog, other *sip.Message) {
	a := c.agent
	c.dialog, c.callID, c.updates = dialog, other.Get("Call-ID"), other.Lists("Allow", sip.UPDATE)
	a.Calls.add(c)
	a.Tasks.Go(c.keep)
}

// Abandon forgets the session, without a word to the other side.
func (c *Call) Abandon() {
	c.ending.Do(func() {
		c.agent.Calls.remove(c)
		for _, s := range c.Streams() {
			c.shut(s)
		}
		close(c.ended)
	})
}

func (c *Call) shut(s *Stream) {
	c.mu.Lock()
	s.own.Path = nil
	c.mu.Unlock()
	if s.Session != nil {
		s.Session.Close()
	}
}

func (c *Call) setTimer(seconds int64, refreshes bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.interval, c.refreshes = seconds, refreshes
	select {
	case c.timed <- struct{}{}:
	default:
	}
}

// keep runs the session timer (RFC 4028 10).
func (c *Call) keep(ctx context.Context) {
	defer c.Abandon()
	var due <-chan time.Time
	for refreshes := false; ; {
		select {
		case <-c.timed:
			c.mu.Lock()
			interval := time.Duration(max(c.interval, 1)) * time.Second
			refreshes, due = c.refreshes, time.After(interval-min(32*time.Second, interval/3))
			if refreshes {
				due = time.After(interval / 2)
			}
			if c.interval == 0 || c.manner.Neglectful {
				due = nil
			}
			c.mu.Unlock()
		case <-due:
			if !refreshes || c.refresh(ctx) != nil {
				_ = c.Bye(ctx) // the session is over either way
			}
		case <-c.ended:
			return
		case <-ctx.Done():
			return
		}
	}
}

func (c *Call) refresh(ctx context.Context) error {
	if c.updates {
		return c.Offer(ctx, sip.UPDATE)
	}
	return c.Offer(ctx, sip.INVITE)
}

// A RefusalError is a final response other than a 2xx.
type RefusalError struct{ *sip.Message }

func (r RefusalError) Error() string { return fmt.Sprint(r.Status, " ", r.Reason) }

func refusalOf(response *sip.Message, err error) error {
	if err == nil && !response.IsSuccess() {
		return RefusalError{response}
	}
	return err
}

// Offer refreshes the session with an INVITE, which describes the streams as they now are, or with an UPDATE.
func (c *Call) Offer(ctx context.Context, method string) error {
	return c.offers.Queue().Do(ctx, func() error {
		c.mu.Lock()
		timer := sip.Timer{Seconds: cmp.Or(c.interval, defaultInterval), Refresher: "uas"}
		if c.refreshes {
			timer.Refresher = "uac"
		}
		c.mu.Unlock()
		request := c.dialog.NewRequest(method)
		if c.introduce(request, timer); method == sip.INVITE {
			c.describe(request)
			defer c.offer()()
		}
		response, err := c.exchange(ctx, request, nil)
		if err = refusalOf(response, err); err == nil {
			c.granted(request, response)
		}
		return err
	})
}

func (c *Call) offer() (over func()) {
	set := func(offering bool) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.offering = offering
	}
	set(true)
	return func() { set(false) }
}

// granted starts the timer from a 2xx. If that has none, the requester keeps its own (RFC 4028 7.2).
func (c *Call) granted(request, response *sip.Message) {
	timer, _ := response.Timer("Session-Expires") // the rules judge its form
	if timer.Seconds == 0 {
		timer, _ = request.Timer("Session-Expires")
	}
	c.setTimer(timer.Seconds, timer.Refresher != "uas")
}

// Drop closes a stream with a re-INVITE.
func (c *Call) Drop(ctx context.Context, s *Stream) error {
	c.mu.Lock()
	s.own.Path = nil
	c.mu.Unlock()
	defer c.shut(s)
	return c.Offer(ctx, sip.INVITE)
}

// Bye ends the session.
func (c *Call) Bye(ctx context.Context) error {
	defer c.Abandon()
	return c.Release(ctx)
}

// Release sends BYE and leaves the streams as they are, so that what becomes of their far ends can be seen.
func (c *Call) Release(ctx context.Context) error {
	if c.setTimer(0, false); !c.agent.Calls.remove(c) {
		return nil
	}
	request := c.dialog.NewRequest(sip.BYE)
	request.Add("Supported", "timer")
	return refusalOf(c.exchange(ctx, request, nil))
}
