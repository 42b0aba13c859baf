// Package sipnet is the SIP transport and transaction layer of the simulators: sipgo's transaction
// machines, over our own framing, connections and lossless messages.
package sipnet

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"sync"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Config sets up an endpoint.
type Config struct {
	Network network.Network
	// Listen names the transport that the endpoint offers in its URIs. It always takes both datagrams
	// and streams on that port, as RFC 3261 18.2.1 asks and so that cleartext beside TLS is seen.
	Listen link.Addr
	// Host and Port are what others are told, if that differs from Listen.
	Host     string
	Port     int
	Security network.Security
	IDs      *ids.Source
	Tap      link.Tap  // optional
	Edge     link.Edge // optional
}

// An Endpoint sends and receives SIP on one port.
type Endpoint struct {
	config    Config
	datagrams network.Datagrams
	listener  net.Listener
	tasks     *link.Tasks

	mu      sync.Mutex
	handler func(context.Context, *Request)
	closed  bool
	flows   map[link.Addr]*flow
	dialing map[link.Addr]chan struct{}
	clients map[string]*clientTx
	servers map[sip.Transaction]*serverTx

	inviting   map[string]*inviteClient
	invited    map[string]*inviteServer
	forwardACK func(context.Context, *sip.Message)
}

// Listen opens the endpoint's sockets. Nothing is read until Serve.
func Listen(config Config) (*Endpoint, error) {
	e := &Endpoint{
		config: config, tasks: link.NewTasks(), flows: map[link.Addr]*flow{}, dialing: map[link.Addr]chan struct{}{},
		clients: map[string]*clientTx{}, servers: map[sip.Transaction]*serverTx{},
		inviting: map[string]*inviteClient{}, invited: map[string]*inviteServer{},
	}
	err := e.bind()
	// A free stream port may be taken for datagrams.
	for tries := 0; err != nil && config.Listen.Port() == 0 && tries < 10; tries++ {
		err = e.bind()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", config.Listen, err)
	}
	e.config.Listen.AddrPort = network.AddrPort(e.listener.Addr())
	e.tasks.Own(e.datagrams)
	e.tasks.Own(e.listener)
	return e, nil
}

func (e *Endpoint) bind() (err error) {
	if e.listener, err = e.config.Network.Listen(e.config.Listen.AddrPort); err != nil {
		return err
	}
	if e.datagrams, err = e.config.Network.ListenPacket(network.AddrPort(e.listener.Addr())); err != nil {
		return errors.Join(err, e.listener.Close())
	}
	return nil
}

// Serve starts reading, and calls handle in a goroutine of its own for each new request.
func (e *Endpoint) Serve(handle func(context.Context, *Request)) {
	e.handler = handle
	e.tasks.Go(e.readDatagrams)
	e.tasks.Accept(e.listener, e.accept)
}

// Close closes the sockets, and waits for all that the endpoint started.
func (e *Endpoint) Close() {
	e.mu.Lock()
	e.closed = true
	servers := e.servers
	e.servers = map[sip.Transaction]*serverTx{}
	e.mu.Unlock()
	e.Disconnect()
	e.tasks.Close()
	for _, server := range servers {
		server.tx.Terminate()
	}
}

// Addr returns where the endpoint listens.
func (e *Endpoint) Addr() link.Addr { return e.config.Listen }

// URI returns the SIP URI at which others reach the endpoint.
func (e *Endpoint) URI() sip.URI {
	uri := sip.URI{
		Scheme: "sip",
		Host:   cmp.Or(e.config.Host, e.config.Listen.Addr().String()),
		Port:   cmp.Or(e.config.Port, int(e.config.Listen.Port())),
	}
	if transport := e.config.Listen.Transport; transport != link.UDP {
		uri.Params = sip.Params{{Name: "transport", Value: transport}}
	}
	return uri
}

// IDs returns the endpoint's source of random values.
func (e *Endpoint) IDs() *ids.Source { return e.config.IDs }

// Present makes the endpoint show another certificate, or none, and ends the connections
// made with the old one, which it returns.
func (e *Endpoint) Present(certificate *tls.Certificate) (old *tls.Certificate) {
	e.mu.Lock()
	old, e.config.Security.Certificate = e.config.Security.Certificate, certificate
	e.mu.Unlock()
	e.Disconnect()
	return old
}

func (e *Endpoint) security() network.Security {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.config.Security
}

func (e *Endpoint) tap(event link.Event) {
	event.Protocol = siptrace.Protocol
	e.config.Tap.Hear(event)
}

// NewRequest starts a request outside any dialog. Do adds the Via.
func (e *Endpoint) NewRequest(method string, target, from, to sip.URI) *sip.Message {
	m := &sip.Message{Method: method, URI: target.String()}
	m.Add("Max-Forwards", "70")
	m.Add("From", from.Bracketed()+";tag="+e.config.IDs.Token())
	m.Add("To", to.Bracketed())
	m.Add("Call-ID", e.config.IDs.Token())
	m.Add("CSeq", "1 "+method)
	return m
}
