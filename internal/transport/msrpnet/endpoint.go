// Package msrpnet is the MSRP transport of the simulators: connections, and the sessions that share them.
// It holds no more of a message than a few chunks.
package msrpnet

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// transactionTime is how long a request waits for its response (RFC 4975 7.1.1).
const transactionTime = 30 * time.Second

// Config sets up an endpoint.
type Config struct {
	Network network.Network
	Listen  link.Addr // over TCP or TLS
	// Host is what others are told, if that differs from Listen.
	Host     string
	Security network.Security
	IDs      *ids.Source
	// Resolve gives the address of a hop, or refuses a host that the profile does not name.
	Resolve func(msrp.URI) (link.Addr, error)
	// Patience is how long a frame may stall, and a connection that no session uses stay open. The default is 30 s.
	Patience time.Duration
	// Handle, if set, gets each piece of each request in the place of the sessions. It must not wait for a response.
	Handle func(context.Context, *Conn, *msrp.Piece)
	Tap    link.Tap  // optional
	Edge   link.Edge // optional; it does not see frames that arrive in several pieces
}

// An Endpoint takes and makes MSRP connections.
type Endpoint struct {
	config Config
	tasks  *link.Tasks
	dials  link.Turns

	mu       sync.Mutex
	dialled  map[link.Addr]*Conn
	sessions map[string]*Session
}

// Listen opens the endpoint, and starts to serve.
func Listen(config Config) (*Endpoint, error) {
	listener, err := config.Network.Listen(config.Listen.AddrPort)
	if err != nil {
		return nil, fmt.Errorf("cannot listen for MSRP on %s: %w", config.Listen, err)
	}
	config.Listen.AddrPort, config.Patience = network.AddrPort(listener.Addr()), cmp.Or(config.Patience, transactionTime)
	e := &Endpoint{config: config, tasks: link.NewTasks(), dialled: map[link.Addr]*Conn{}, sessions: map[string]*Session{}}
	if config.Handle == nil {
		e.config.Handle = e.toSession
	}
	e.tasks.Accept(listener, func(ctx context.Context, socket net.Conn) {
		remote := link.Addr{Transport: config.Listen.Transport, AddrPort: network.AddrPort(socket.RemoteAddr())}
		if c, err := e.open(ctx, socket, remote, true); err == nil {
			c.serve(ctx)
		}
	})
	return e, nil
}

// Close closes the sockets, and waits for all that the endpoint started.
func (e *Endpoint) Close() { e.tasks.Close() }

// URI returns the endpoint's URI for a session id, which may be empty.
func (e *Endpoint) URI(session string) msrp.URI {
	own := e.config.Listen
	return msrp.URI{Secure: own.Transport == link.TLS, Host: cmp.Or(e.config.Host, own.Addr().String()), Port: int(own.Port()), Session: session, Transport: "tcp"}
}

// IDs returns the endpoint's source of random values.
func (e *Endpoint) IDs() *ids.Source { return e.config.IDs }

// Dial returns the connection to a hop, and opens one if there is none. The caller must release it.
func (e *Endpoint) Dial(ctx context.Context, hop msrp.URI) (c *Conn, err error) {
	remote, err := e.config.Resolve(hop)
	if err != nil {
		return nil, err
	}
	if remote.Transport = link.TCP; hop.Secure {
		remote.Transport = link.TLS
	}
	ctx, cancel := context.WithTimeout(ctx, e.config.Patience)
	defer cancel()
	err = e.dials.Queue().Do(ctx, func() error {
		e.mu.Lock()
		if c = e.dialled[remote]; c != nil {
			c.users++
		}
		e.mu.Unlock()
		if c == nil {
			c, err = e.dial(ctx, remote)
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("cannot connect to %s: %w", hop, err)
	}
	return c, nil
}

func (e *Endpoint) dial(ctx context.Context, remote link.Addr) (*Conn, error) {
	socket, err := e.config.Network.Dial(ctx, e.config.Listen.Addr(), remote.AddrPort)
	if err != nil {
		return nil, err
	}
	c, err := e.open(ctx, socket, remote, false)
	if err != nil {
		return nil, err
	}
	e.mu.Lock()
	c.users, e.dialled[remote] = 1, c
	e.mu.Unlock()
	e.tasks.Go(func(ctx context.Context) {
		defer context.AfterFunc(ctx, func() { socket.Close() })()
		c.serve(ctx)
	})
	select {
	case <-e.tasks.Done():
		socket.Close()
		return nil, net.ErrClosed
	default:
		return c, nil
	}
}

func (e *Endpoint) open(ctx context.Context, socket net.Conn, remote link.Addr, inbound bool) (*Conn, error) {
	c := &Conn{endpoint: e, socket: socket, remote: remote, closed: make(chan struct{}), waiting: map[string]func(*msrp.Frame){}}
	event := c.event(trace.Opened, inbound)
	var err error
	switch {
	case remote.Transport == link.TLS && inbound:
		c.socket, c.proof, err = e.config.Security.Server(ctx, socket)
	case remote.Transport == link.TLS:
		c.socket, c.proof, err = e.config.Security.Client(ctx, socket)
	}
	if event.Proof = c.proof; err != nil {
		event.Kind, event.Note = trace.HandshakeFailed, err.Error()
	}
	e.config.Tap.Hear(event)
	return c, err
}
