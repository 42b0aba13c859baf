// Package msrprelay simulates an MSRP relay (RFC 4976). It forwards only what comes from, or goes to,
// a client that has authenticated.
package msrprelay

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/msrpnet"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

const (
	// maxClients is how many URIs the relay has handed out at a time. Each lasts as long as its connection.
	maxClients = 4096
	lifetime   = 1800
)

// A Relay is a running relay.
type Relay struct {
	endpoint *msrpnet.Endpoint
	account  msrpnet.Relay
	nonce    string
	tasks    *link.Tasks
	ready    chan struct{}

	mu      sync.Mutex
	clients map[string]*client // by the session id of their Use-Path
}

// A client is one authenticated URI, and the connection on the far side of its session.
type client struct{ near, far *msrpnet.Conn }

// Start opens a relay that has one account.
func Start(config msrpnet.Config, username, password string) (r *Relay, err error) {
	r = &Relay{nonce: config.IDs.Token(), tasks: link.NewTasks(), ready: make(chan struct{}), clients: map[string]*client{}}
	config.Handle = r.handle
	if r.endpoint, err = msrpnet.Listen(config); err != nil {
		return nil, err
	}
	r.account = msrpnet.Relay{URI: r.endpoint.URI(""), Username: username, Password: password}
	close(r.ready)
	return r, nil
}

// Account returns what a client needs to use the relay.
func (r *Relay) Account() msrpnet.Relay { return r.account }

// Close stops the relay.
func (r *Relay) Close() {
	r.endpoint.Close()
	r.tasks.Close()
}

func (r *Relay) handle(ctx context.Context, c *msrpnet.Conn, piece *msrp.Piece) {
	<-r.ready
	if piece.Method == msrp.AUTH {
		_ = c.Post(ctx, r.authenticate(c, &piece.Frame)) // the client has gone
		return
	}
	next, status := r.route(ctx, c, piece.To())
	if piece.Final {
		c.Answer(ctx, &piece.Frame, status)
	}
	if next == nil {
		return
	}
	onward := r.onward(piece)
	if !onward.Expects(200) {
		_ = next.Post(ctx, onward) // nobody waits to hear of it
		return
	}
	await, bytes, origin := next.Begin(ctx, onward), onward.Range(), msrp.Frame{Headers: piece.Headers}
	bytes.End = bytes.Start + onward.Size() - 1
	r.tasks.Go(func(ctx context.Context) {
		status := 408
		if response, err := await(); err == nil {
			status = response.Status
		}
		if status != 200 {
			_ = c.Post(ctx, origin.Report(r.endpoint.IDs().Token(), status, bytes)) // the sender has gone
		}
	})
}

// onward makes a chunk of its own of a piece, and moves the relay's URI from one path to the other.
func (r *Relay) onward(piece *msrp.Piece) *msrp.Frame {
	f, to := piece.Frame, piece.To()
	for f.ID = r.endpoint.IDs().Token(); msrp.Collides(f.Body, f.ID); {
		f.ID = r.endpoint.IDs().Token()
	}
	f.Set("To-Path", to[1:].String())
	f.Set("From-Path", slices.Concat(to[:1], piece.From()).String())
	if bytes := f.Range(); !piece.Final || piece.Skipped > 0 {
		f.Flag = cmp.Or(f.Flag, msrp.More)
		f.Set("Byte-Range", msrp.Range{Start: bytes.Start + piece.Skipped, End: msrp.Unknown, Total: bytes.Total}.String())
	}
	return &f
}

// route returns the connection to the next hop, or else the status that refuses the request.
func (r *Relay) route(ctx context.Context, from *msrpnet.Conn, to msrp.Path) (*msrpnet.Conn, int) {
	r.mu.Lock()
	owner := r.clients[to.Next().Session]
	var near, far *msrpnet.Conn
	if owner != nil {
		if owner.far == nil && from != owner.near {
			owner.far = from
			from.Hold()
		}
		near, far = owner.near, owner.far
	}
	r.mu.Unlock()
	switch {
	case owner == nil || len(to) < 2:
		return nil, 481
	case from != near:
		return near, 200
	case far != nil:
		return far, 200
	}
	far, err := r.endpoint.Dial(ctx, to[1])
	if err != nil {
		return nil, 408
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	owner.far = far
	return far, 200
}

func (r *Relay) authenticate(c *msrpnet.Conn, request *msrp.Frame) *msrp.Frame {
	header := request.Get("Authorization")
	credentials, _ := digest.Parse(header) // what cannot be read does not verify
	want, err := credentials.Response([]byte(r.account.Password), msrp.AUTH, nil)
	if err != nil || credentials.Get("response") != want || credentials.Get("username") != r.account.Username || credentials.Get("nonce") != r.nonce {
		response := request.Response(401)
		response.Set("WWW-Authenticate", fmt.Sprintf(`Digest realm=%q, qop="auth", nonce=%q`, r.account.URI.Host, r.nonce))
		return response
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.clients) == maxClients {
		return request.Response(403)
	}
	id := r.endpoint.IDs().Token()
	r.clients[id] = &client{near: c}
	c.Hold()
	r.tasks.Go(func(context.Context) { r.forget(c, id) })
	response := request.Response(200)
	response.Set("Use-Path", r.endpoint.URI(id).String())
	response.Set("Expires", strconv.Itoa(lifetime))
	return response
}

// forget drops a URI once its client's connection has closed.
func (r *Relay) forget(near *msrpnet.Conn, id string) {
	<-near.Closed()
	r.mu.Lock()
	far := r.clients[id].far
	delete(r.clients, id)
	r.mu.Unlock()
	if far != nil {
		far.Release()
	}
}
