package diameternet

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/sctpnet"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// Config sets up one side of MM10.
type Config struct {
	SCTP       sctpnet.Config // its network also carries TCP
	Tasks      *link.Tasks
	IDs        *ids.Source
	Tap        link.Tap
	Edge       link.Edge
	Dictionary *diameter.Dictionary

	Host, Realm string
	// PeerHost and PeerRealm are the destination of requests. Without the host, that is whoever is at the other end.
	PeerHost, PeerRealm string
	// Patience is how long the rest of a message may take, once it has begun.
	Patience time.Duration
	// Strict refuses what is wrong, as a product does. A peer of the SUT leaves that to the rules.
	Strict bool
	// Handle answers an MPR. It runs in the connection's reader, and so must not wait.
	Handle func(*Conn, *diameter.Message)
}

// A Node is a Diameter peer with its connections. It ends when its tasks do.
type Node struct {
	Config

	salt    uint32
	count   atomic.Uint32
	dialing chan struct{} // a lock that may be held while time passes

	mu      sync.Mutex
	conns   []*Conn
	arrived chan struct{}
}

// NewNode returns a node with no connection.
func NewNode(config Config) *Node {
	n := &Node{Config: config, dialing: make(chan struct{}, 1), arrived: make(chan struct{})}
	random := config.IDs.Bytes(8)
	n.salt, n.SCTP.PPID = binary.BigEndian.Uint32(random), sctpnet.Diameter
	n.count.Store(binary.BigEndian.Uint32(random[4:]))
	var once sync.Once
	// Such packets are dropped, so no message will tell of them.
	n.SCTP.BadChecksum = func(from netip.AddrPort, kind sctp.Checksum) {
		if kind == sctp.Wrong && n.Current() == nil {
			once.Do(func() {
				n.Tap.Hear(link.Event{
					Kind: trace.HandshakeFailed, Protocol: diametertrace.Protocol, Inbound: true, Checksum: kind,
					Remote: link.Addr{Transport: link.SCTP, AddrPort: from}, Note: "a packet has a wrong checksum",
				})
			})
		}
	}
	return n
}

func (n *Node) next() uint32 { return n.count.Add(1) }

// Listen accepts connections.
func (n *Node) Listen(local link.Addr) error {
	listen := n.SCTP.Network.Listen
	if local.Transport == link.SCTP {
		listen = n.SCTP.Listen
	}
	listener, err := listen(local.AddrPort)
	if err == nil {
		n.Tasks.Accept(listener, func(ctx context.Context, socket net.Conn) {
			c := n.newConn(socket, local.Transport, true)
			n.Keep(c)
			c.serve(ctx)
		})
	}
	return err
}

// Keep makes a connection the current one.
func (n *Node) Keep(c *Conn) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.conns = append(slices.DeleteFunc(n.conns, (*Conn).hasEnded), c)
	close(n.arrived)
	n.arrived = make(chan struct{})
}

// Current returns the latest connection that is open, or nil.
func (n *Node) Current() *Conn {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, c := range slices.Backward(n.conns) {
		if c.IsOpen() {
			return c
		}
	}
	return nil
}

// Await is Current, but waits for a connection until ctx ends.
func (n *Node) Await(ctx context.Context) *Conn {
	for {
		n.mu.Lock()
		arrived := n.arrived
		n.mu.Unlock()
		if c := n.Current(); c != nil {
			return c
		}
		select {
		case <-arrived:
		case <-ctx.Done():
			return nil
		}
	}
}

// Dial opens a connection on which nothing has been said. The node does not keep it.
func (n *Node) Dial(ctx context.Context, local netip.Addr, remote link.Addr) (*Conn, error) {
	dial := n.SCTP.Network.Dial
	if remote.Transport == link.SCTP {
		dial = n.SCTP.Dial
	}
	socket, err := dial(ctx, local, remote.AddrPort)
	if err != nil {
		return nil, err
	}
	c := n.newConn(socket, remote.Transport, false)
	n.Tasks.Go(c.serve)
	select {
	case <-n.Tasks.Done():
		c.Close()
	default:
	}
	return c, nil
}

// ErrNoCEA is in the error for a connection on which the CER was not answered.
var ErrNoCEA = errors.New("the CER was not answered")

// Connect returns the current connection or else a new one, once capabilities have been exchanged on it.
func (n *Node) Connect(ctx context.Context, local netip.Addr, remote link.Addr) (*Conn, error) {
	select {
	case n.dialing <- struct{}{}:
		defer func() { <-n.dialing }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if c := n.Current(); c != nil {
		return c, nil
	}
	c, err := n.Dial(ctx, local, remote)
	if err != nil {
		return nil, err
	}
	switch cea, err := c.Call(ctx, c.NewRequest(diameter.CapabilitiesExchange)); {
	case err != nil:
		c.Close()
		return nil, fmt.Errorf("%w: %w", ErrNoCEA, err)
	case cea.Result() != diameter.Success:
		c.Close()
		return nil, fmt.Errorf("the CER of %s was answered with the Result-Code %d", n.Host, cea.Result())
	}
	n.Keep(c)
	return c, nil
}

// Disconnect ends each connection with a DPR.
func (n *Node) Disconnect(ctx context.Context) {
	for c := n.Current(); c != nil; c = n.Current() {
		c.Disconnect(ctx)
	}
}
