// Package diameternet is a Diameter peer on SCTP or TCP: framing, the base protocol, and answers paired with requests.
package diameternet

import (
	"context"
	"errors"
	"fmt"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/transport/sctpnet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// Limits on one connection.
const (
	MaxMessage = 1 << 20
	maxPending = 4096
	// watchdogTime is Tw of RFC 3539: after one of silence a DWR is sent, and after another the connection is given up.
	watchdogTime = 30 * time.Second
)

// ErrClosed is the error of a request whose connection has ended.
var ErrClosed = errors.New("the connection has ended")

// A Conn is one connection to a peer.
type Conn struct {
	node    *Node
	socket  net.Conn
	remote  link.Addr
	writing chan struct{} // a lock that may be held while time passes
	done    chan struct{}
	closing sync.Once
	leaving atomic.Bool // one side has asked for the end

	mu      sync.Mutex
	pending map[uint32]waiting // by Hop-by-Hop Identifier
	peer    string
	greeted time.Time
}

type waiting struct {
	request []byte
	answer  chan *diameter.Message
}

func (n *Node) newConn(socket net.Conn, transport string, accepted bool) *Conn {
	c := &Conn{
		node: n, socket: socket, remote: link.Addr{Transport: transport, AddrPort: network.AddrPort(socket.RemoteAddr())},
		writing: make(chan struct{}, 1), done: make(chan struct{}), pending: map[uint32]waiting{},
	}
	c.tell(link.Event{Kind: trace.Opened, Inbound: accepted})
	return c
}

func (c *Conn) tell(event link.Event) {
	event.Protocol, event.Local, event.Remote = diametertrace.Protocol, network.AddrPort(c.socket.LocalAddr()), c.remote
	if association, ok := c.socket.(*sctpnet.Conn); ok && event.Inbound {
		// The kernel shows no packets, but takes only those with a good CRC-32c.
		if event.Checksum = association.Checksum(); event.Checksum == "" {
			event.Checksum = sctp.CRC32c // the kernel shows no packets, and passes on no others
		}
	}
	c.node.Tap.Hear(event)
}

// Peer returns the Origin-Host of the other side's CER or CEA, or "".
func (c *Conn) Peer() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.peer
}

// Greeted returns when the other side's CER or CEA arrived.
func (c *Conn) Greeted() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.greeted
}

// IsOpen reports whether the connection has not ended, and is not about to.
func (c *Conn) IsOpen() bool { return !c.hasEnded() && !c.leaving.Load() }

func (c *Conn) hasEnded() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

// Close ends the connection without a word.
func (c *Conn) Close() { c.end(false, "") }

func (c *Conn) end(byPeer bool, why string) {
	first := false
	c.closing.Do(func() { first = true; close(c.done) })
	if first {
		c.tell(link.Event{Kind: trace.Closed, Inbound: byPeer, Note: why})
		c.socket.Close()
	}
}

func (c *Conn) requestOf(data []byte) []byte {
	m, err := c.node.Dictionary.Parse(data[:min(len(data), diameter.HeaderSize)])
	if err != nil || m.Flags&diameter.Request != 0 {
		return nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.pending[m.HopByHop].request
}

// pass takes a message through the edge, in either direction.
func (c *Conn) pass(original link.Packet) {
	original.Protocol, original.Remote = diametertrace.Protocol, c.remote
	for _, p := range c.node.Edge.Pass(original) {
		deliver := c.write
		if p.Inbound {
			deliver = c.receive
		}
		if p.Delay == 0 {
			deliver(p)
		} else {
			c.node.Tasks.After(p.Delay, func(context.Context) { deliver(p) })
		}
	}
}

func (c *Conn) write(p link.Packet) {
	select {
	case c.writing <- struct{}{}:
		defer func() { <-c.writing }()
	case <-c.done:
		return
	}
	c.tell(link.Event{Data: p.Data, Request: p.Request})
	_ = c.socket.SetWriteDeadline(time.Now().Add(c.node.Patience))
	for data := p.Data; len(data) > 0; {
		n := len(data)
		if p.Segment > 0 && c.remote.Transport == link.TCP {
			n = min(n, p.Segment)
		}
		if _, err := c.socket.Write(data[:n]); err != nil {
			c.end(false, err.Error())
			return
		}
		data = data[n:]
	}
}

func (c *Conn) receive(p link.Packet) {
	c.tell(link.Event{Inbound: true, Data: p.Data, Request: p.Request})
	m, err := c.node.Dictionary.Parse(p.Data)
	if err != nil || diameter.Length(p.Data) != len(p.Data) {
		return
	}
	c.mu.Lock()
	if m.Type == diameter.CER || m.Type == diameter.CEA {
		c.peer, c.greeted = m.Get(diameter.OriginHost), time.Now()
	}
	w := c.pending[m.HopByHop]
	c.mu.Unlock()
	if m.IsRequest() {
		c.respond(m)
		return
	}
	select {
	case w.answer <- m:
	default: // nobody waits for it
	}
}

// Send writes a message. A failure ends the connection.
func (c *Conn) Send(m *diameter.Message) { c.pass(link.Packet{Data: serialize(m)}) }

// Answer writes the answer to a request.
func (c *Conn) Answer(request, answer *diameter.Message) {
	c.pass(link.Packet{Data: serialize(answer), Request: request.Bytes()})
}

// Call sends a request, and waits for the answer that has its Hop-by-Hop Identifier.
func (c *Conn) Call(ctx context.Context, request *diameter.Message) (*diameter.Message, error) {
	w := waiting{serialize(request), make(chan *diameter.Message, 1)}
	c.mu.Lock()
	full := len(c.pending) >= maxPending
	c.pending[request.HopByHop] = w
	c.mu.Unlock()
	defer func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		delete(c.pending, request.HopByHop)
	}()
	if full {
		return nil, fmt.Errorf("%d requests are waiting for their answers", maxPending)
	}
	c.pass(link.Packet{Data: w.request})
	select {
	case answer := <-w.answer:
		return answer, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-c.done:
		if len(w.answer) > 0 {
			return <-w.answer, nil
		}
		return nil, ErrClosed
	}
}
