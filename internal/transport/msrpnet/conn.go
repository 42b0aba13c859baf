package msrpnet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// A Conn is one connection.
type Conn struct {
	endpoint *Endpoint
	socket   net.Conn
	remote   link.Addr
	proof    network.Proof
	closed   chan struct{}

	writing sync.Mutex
	written recorder

	// The endpoint's mutex guards these.
	users   int
	waiting map[string]func(*msrp.Frame) // by transaction id
}

func (c *Conn) event(kind trace.Kind, inbound bool) link.Event {
	return link.Event{Kind: kind, Protocol: msrptrace.Protocol, Inbound: inbound, Local: network.AddrPort(c.socket.LocalAddr()), Remote: c.remote, Proof: c.proof}
}

// Closed is closed when the connection is.
func (c *Conn) Closed() <-chan struct{} { return c.closed }

// Hold keeps the connection open while it is idle, until Release.
func (c *Conn) Hold() {
	c.endpoint.mu.Lock()
	defer c.endpoint.mu.Unlock()
	c.users++
}

// Release ends one use. The last one closes a connection that was opened from here.
func (c *Conn) Release() {
	e := c.endpoint
	e.mu.Lock()
	c.users--
	last := c.users == 0 && e.dialled[c.remote] == c
	if last {
		delete(e.dialled, c.remote)
	}
	e.mu.Unlock()
	if last {
		c.socket.Close()
	}
}

func (c *Conn) inUse() bool {
	c.endpoint.mu.Lock()
	defer c.endpoint.mu.Unlock()
	return c.users > 0
}

// patientReader gives each read a deadline of its own.
type patientReader struct {
	socket   net.Conn
	patience time.Duration
}

func (r patientReader) Read(p []byte) (int, error) {
	if err := r.socket.SetReadDeadline(time.Now().Add(r.patience)); err != nil {
		return 0, err
	}
	return r.socket.Read(p)
}

func (c *Conn) serve(ctx context.Context) {
	e, err := c.endpoint, c.read(ctx)
	event := c.event(trace.Closed, errors.Is(err, io.EOF))
	if !event.Inbound && !errors.Is(err, net.ErrClosed) {
		event.Note = err.Error()
	}
	e.mu.Lock()
	if e.dialled[c.remote] == c {
		delete(e.dialled, c.remote)
	}
	e.mu.Unlock()
	c.socket.Close()
	e.config.Tap.Hear(event)
	close(c.closed)
}

func (c *Conn) read(ctx context.Context) error {
	config := c.endpoint.config
	reader := msrp.NewReader(patientReader{c.socket, config.Patience})
	var heard recorder
	for {
		if err := reader.Wait(); errors.Is(err, os.ErrDeadlineExceeded) && c.inUse() {
			continue
		} else if err != nil {
			return err
		}
		piece, err := reader.Next()
		if errors.Is(err, net.ErrClosed) {
			return err // half a frame is the sender's fault unless we hung up
		}
		if errors.Is(err, os.ErrDeadlineExceeded) {
			err = fmt.Errorf("nothing more came for %s", config.Patience)
		}
		if config.Tap != nil {
			c.hear(&heard, piece, err)
		}
		switch {
		case err != nil:
			return err
		case config.Edge != nil && piece.Final && piece.Skipped == 0:
			_ = c.pass(ctx, link.Packet{Inbound: true, Proof: c.proof, Data: slices.Concat(piece.Head, piece.Body, piece.Tail)}) // only writes fail
		default:
			c.dispatch(ctx, piece)
		}
	}
}

func (c *Conn) hear(heard *recorder, piece *msrp.Piece, err error) {
	if heard.add(piece.Body); !piece.Final {
		return
	}
	event := c.event(trace.Message, true)
	event.Data, event.Gap = heard.finish(piece.Head, piece.Tail)
	if errors.Is(err, io.EOF) {
		event.Note = "the connection was closed"
	} else if err != nil {
		event.Note = err.Error()
	}
	c.endpoint.config.Tap.Hear(event)
}

func (c *Conn) dispatch(ctx context.Context, piece *msrp.Piece) {
	e := c.endpoint
	if piece.Method != "" {
		e.config.Handle(ctx, c, piece)
		return
	}
	e.mu.Lock()
	answer := c.waiting[piece.ID]
	delete(c.waiting, piece.ID)
	e.mu.Unlock()
	if answer != nil {
		answer(&piece.Frame)
	}
}

// pass moves a packet through the edge, to the socket or to the handler.
func (c *Conn) pass(ctx context.Context, packet link.Packet) error {
	packet.Protocol, packet.Remote = msrptrace.Protocol, c.remote
	for _, p := range c.endpoint.config.Edge.Pass(packet) {
		if p.Delay > 0 {
			c.endpoint.tasks.After(p.Delay, func(ctx context.Context) { _ = c.forward(ctx, p) }) // its transaction learns of a loss by timing out
		} else if err := c.forward(ctx, p); err != nil {
			return err
		}
	}
	return nil
}

func (c *Conn) forward(ctx context.Context, p link.Packet) error {
	if !p.Inbound {
		return c.write(p)
	}
	if f, err := msrp.Parse(p.Data); err == nil {
		c.dispatch(ctx, &msrp.Piece{Frame: *f, Final: true})
	}
	return nil
}

// write taps a packet before it sends it, so that no answer is recorded before its cause.
func (c *Conn) write(p link.Packet) error {
	config := c.endpoint.config
	c.writing.Lock()
	defer c.writing.Unlock()
	if config.Tap != nil {
		event := c.event(trace.Message, false)
		event.Data, event.Gap = c.written.whole(p.Data)
		config.Tap.Hear(event)
	}
	err := c.socket.SetWriteDeadline(time.Now().Add(transactionTime))
	for segment := range slices.Chunk(p.Data, cmp.Or(p.Segment, len(p.Data), 1)) {
		if err == nil {
			_, err = c.socket.Write(segment)
		}
	}
	return err
}

// Post sends a frame, and waits for no response.
func (c *Conn) Post(ctx context.Context, f *msrp.Frame) error {
	return c.pass(ctx, link.Packet{Data: f.Bytes()})
}

// Answer responds to a request, unless it has asked for no such response.
func (c *Conn) Answer(ctx context.Context, request *msrp.Frame, status int) {
	if request.Expects(status) {
		_ = c.Post(ctx, request.Response(status)) // the client has gone
	}
}

// expect has the response to a transaction handed to a function that does not block, until forget is called.
func (c *Conn) expect(id string, answer func(*msrp.Frame)) (forget func()) {
	e := c.endpoint
	e.mu.Lock()
	defer e.mu.Unlock()
	c.waiting[id] = answer
	return func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		delete(c.waiting, id)
	}
}

// Begin sends a request. The caller must call the function that it returns, which waits for the response.
func (c *Conn) Begin(ctx context.Context, request *msrp.Frame) func() (*msrp.Frame, error) {
	responses := make(chan *msrp.Frame, 1)
	forget := c.expect(request.ID, func(f *msrp.Frame) { responses <- f })
	err := c.Post(ctx, request)
	return func() (*msrp.Frame, error) {
		defer forget()
		if err != nil {
			return nil, err
		}
		select {
		case response := <-responses:
			return response, nil
		case <-c.closed:
			if len(responses) > 0 {
				return <-responses, nil
			}
			return nil, net.ErrClosed
		case <-time.After(transactionTime):
			return nil, context.DeadlineExceeded
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
