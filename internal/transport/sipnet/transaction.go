package sipnet

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	sipgo "github.com/emiago/sipgo/sip"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const (
	// MaxDatagram is the size above which a request leaves UDP for TCP (RFC 3261 18.1.1).
	MaxDatagram = 1300
	// maxServerTransactions bounds what a flood of requests can make an endpoint remember.
	maxServerTransactions = 20_000
)

// sipgo's machines read only a message's method, status and transport, while its parser repairs or refuses
// messages that a peer must carry as they are. So they are handed shells whose body is the real message.
type shellConn struct {
	endpoint *Endpoint
	remote   link.Addr
}

func (c shellConn) WriteMsg(shell sipgo.Message) error {
	return c.endpoint.pass(link.Packet{Remote: c.remote, Data: shell.Body()})
}
func (c shellConn) LocalAddr() net.Addr  { return net.UDPAddrFromAddrPort(c.endpoint.datagrams.Local()) }
func (shellConn) Ref(int) int            { return 1 }
func (shellConn) TryClose() (int, error) { return 1, nil }
func (shellConn) Close() error           { return nil }

func requestShell(method, transport string, data []byte) *sipgo.Request {
	shell := sipgo.NewRequest(sipgo.RequestMethod(method), sipgo.Uri{})
	shell.SetTransport(strings.ToUpper(transport))
	shell.SetBody(data)
	return shell
}

func responseShell(status int, data []byte) *sipgo.Response {
	shell := sipgo.NewResponse(status, "")
	shell.SetBody(data)
	return shell
}

type clientTx struct {
	tx       *sipgo.ClientTx
	exchange sip.Exchange
}

// Do sends a request, with a Via of its own on top, and returns the final response.
// Over UDP it retransmits, and it gives up after 32 s or when ctx ends.
func (e *Endpoint) Do(ctx context.Context, request *sip.Message, remote link.Addr) (*sip.Message, error) {
	sent, remote, err := e.ready(ctx, request, remote)
	if err != nil {
		return nil, err
	}
	return e.transact(ctx, sent, remote)
}

// ready chooses the transport, connects if that is a stream, and adds the Via.
func (e *Endpoint) ready(ctx context.Context, request *sip.Message, remote link.Addr) (*sip.Message, link.Addr, error) {
	sent := e.withVia(request, remote.Transport)
	if remote.Transport == link.UDP && len(sent.Bytes()) > MaxDatagram {
		if err := e.connect(ctx, link.Addr{Transport: link.TCP, AddrPort: remote.AddrPort}); err == nil {
			remote.Transport, sent = link.TCP, e.withVia(request, link.TCP)
		}
	} else if remote.Transport != link.UDP {
		if err := e.connect(ctx, remote); err != nil {
			return nil, remote, err
		}
	}
	return sent, remote, nil
}

func (e *Endpoint) transact(ctx context.Context, sent *sip.Message, remote link.Addr) (*sip.Message, error) {
	key := strings.ToLower(sent.Branch())
	tx := sipgo.NewClientTx(key, requestShell(sent.Method, remote.Transport, sent.Bytes()), shellConn{e, remote}, slog.New(slog.DiscardHandler))
	e.mu.Lock()
	e.clients[key] = &clientTx{tx, sent.Exchange()}
	e.mu.Unlock()
	defer func() {
		e.mu.Lock()
		delete(e.clients, key)
		e.mu.Unlock()
		tx.Terminate()
	}()
	if err := tx.Init(); err != nil {
		return nil, err
	}
	for {
		select {
		case shell := <-tx.Responses():
			if !shell.IsProvisional() {
				return sip.Parse(shell.Body())
			}
		case <-tx.Done():
			if errors.Is(tx.Err(), sipgo.ErrTransactionTimeout) {
				return nil, context.DeadlineExceeded
			}
			return nil, tx.Err()
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-e.tasks.Done():
			return nil, net.ErrClosed
		}
	}
}

func (e *Endpoint) withVia(request *sip.Message, transport string) *sip.Message {
	self := e.URI()
	via := sip.Via{Transport: strings.ToUpper(transport), Host: self.Host, Port: self.Port, Params: sip.Params{
		{Name: "branch", Value: sip.BranchCookie + e.config.IDs.Token()}, {Name: "rport"},
	}}
	sent := request.Clone()
	sent.Headers = slices.Insert(sent.Headers, 0, sip.Header{Name: "Via", Value: via.String()})
	return sent
}

func (e *Endpoint) dispatch(m *sip.Message, p link.Packet) {
	switch {
	case m.Method == sip.ACK:
		e.dispatchACK(m, p)
	case m.Method == sip.INVITE:
		e.dispatchInvite(m, p)
	case m.Answers(sip.INVITE):
		e.dispatchInviteResponse(m)
	case m.Method != "":
		e.dispatchRequest(m, p)
	case m.Status >= 100:
		if client := e.clientOf(m); client != nil {
			client.tx.Receive(responseShell(m.Status, p.Data))
		}
	}
}

// clientOf also pairs a response whose Via is wrong, so that this one fault does not hide the rest.
func (e *Endpoint) clientOf(response *sip.Message) *clientTx {
	e.mu.Lock()
	defer e.mu.Unlock()
	if client := e.clients[strings.ToLower(response.Branch())]; client != nil {
		return client
	}
	for _, client := range e.clients {
		if client.exchange == response.Exchange() {
			return client
		}
	}
	return nil
}

type serverTx struct {
	tx     *sipgo.ServerTx
	tag    string
	invite *inviteServer // in the place of tx
}

// A Request is one that was received, with the means to answer it.
type Request struct {
	*sip.Message
	Source link.Addr
	Proof  network.Proof
	server *serverTx
}

// Reply starts a response to the request.
func (r *Request) Reply(status int) *sip.Message { return r.Response(status, r.server.tag) }

// Respond sends a response. Retransmissions of the request get it again.
func (r *Request) Respond(response *sip.Message) {
	if r.server.invite != nil {
		r.server.invite.respond(response)
		return
	}
	_ = r.server.tx.Respond(responseShell(response.Status, response.Bytes())) // the client has gone
}

// Answer sends a response that has no headers of its own.
func (r *Request) Answer(status int) { r.Respond(r.Reply(status)) }

// AnswerOther answers OPTIONS, or refuses a method that is not among those allowed.
func (r *Request) AnswerOther(allowed ...string) {
	response := r.Reply(405)
	if r.Method == sip.OPTIONS {
		response = r.Reply(200)
	}
	response.Add("Allow", strings.Join(append(allowed, sip.OPTIONS), ", "))
	r.Respond(response)
}

func (e *Endpoint) dispatchRequest(m *sip.Message, p link.Packet) {
	key, shell := m.Transaction(), requestShell(m.Method, p.Remote.Transport, nil)
	back := link.Addr{Transport: p.Remote.Transport, AddrPort: noteSource(m, p.Remote)}
	e.mu.Lock()
	server, known := e.servers[key]
	refused := e.closed || len(e.servers) >= maxServerTransactions
	if !known && !refused {
		server = &serverTx{tx: sipgo.NewServerTx(key.Branch, shell, shellConn{e, back}, slog.New(slog.DiscardHandler)), tag: e.config.IDs.Token()}
		_ = server.tx.Init() // never fails
		e.servers[key] = server
	}
	e.mu.Unlock()
	switch {
	case known:
		_ = server.tx.Receive(shell) // the method is part of the key
	case !refused:
		server.tx.OnTerminate(func(string, error) {
			e.mu.Lock()
			defer e.mu.Unlock()
			delete(e.servers, key)
		})
		handle := e.handler
		if m.Method == sip.CANCEL {
			handle = e.cancel
		}
		e.tasks.Go(func(ctx context.Context) { handle(ctx, &Request{m, p.Remote, p.Proof, server}) })
	}
}

// noteSource writes received and rport into the top Via (RFC 3261 18.2.1, RFC 3581), and returns where
// responses go. That is always the host the request came from, whatever maddr says.
func noteSource(request *sip.Message, source link.Addr) netip.AddrPort {
	values := request.List("Via")
	via := request.TopVia()
	if via.Host == "" {
		return source.AddrPort
	}
	ip, symmetric := source.Addr().WithZone("").String(), via.Params.Has("rport")
	if symmetric {
		via.Params = via.Params.With("rport", strconv.Itoa(int(source.Port())))
	}
	if symmetric || !sip.SameHost(via.Host, ip) {
		via.Params = via.Params.With("received", ip)
		request.Set("Via", append([]string{via.String()}, values[1:]...)...)
	}
	if symmetric || source.Transport != link.UDP {
		return source.AddrPort
	}
	return netip.AddrPortFrom(source.Addr(), uint16(sip.URI{Port: via.Port}.EffectivePort()))
}

// Fits reports whether a request stays within MaxDatagram once it has a Via.
func Fits(request *sip.Message) bool { return len(request.Bytes())+maxVia <= MaxDatagram }

const maxVia = 120
