package sipnet

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const ioTimeout = 10 * time.Second

// A flow is one open stream.
type flow struct {
	conn    net.Conn
	remote  link.Addr
	proof   network.Proof
	writing sync.Mutex
}

func (f *flow) event(kind trace.Kind) link.Event {
	return link.Event{Kind: kind, Local: network.AddrPort(f.conn.LocalAddr()), Remote: f.remote, Proof: f.proof}
}

func (e *Endpoint) readDatagrams(context.Context) {
	for {
		data, from, err := e.datagrams.Receive()
		if err != nil {
			return
		}
		if !sip.IsKeepAlive(data) {
			e.received(link.Event{Local: e.Addr().AddrPort, Remote: link.Addr{Transport: link.UDP, AddrPort: from}, Data: data})
		}
	}
}

func (e *Endpoint) accept(ctx context.Context, conn net.Conn) {
	remote := link.Addr{Transport: link.TCP, AddrPort: network.AddrPort(conn.RemoteAddr())}
	if e.Addr().Transport == link.TLS {
		remote.Transport = link.TLS
	}
	if f, err := e.open(ctx, conn, remote, true); err == nil {
		e.readStream(f)
	}
}

// open secures a new connection if it is to be TLS, and makes it a flow.
func (e *Endpoint) open(ctx context.Context, conn net.Conn, remote link.Addr, inbound bool) (*flow, error) {
	f := &flow{conn: conn, remote: remote}
	event := f.event(trace.Opened)
	var err error
	switch {
	case remote.Transport == link.TLS && inbound:
		f.conn, f.proof, err = e.security().Server(ctx, conn)
	case remote.Transport == link.TLS:
		f.conn, f.proof, err = e.security().Client(ctx, conn)
	}
	event.Inbound, event.Proof = inbound, f.proof
	if err != nil {
		event.Kind, event.Note = trace.HandshakeFailed, err.Error()
		e.tap(event)
		return nil, err
	}
	e.tap(event)
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.closed {
		conn.Close()
		return nil, net.ErrClosed
	}
	e.flows[remote] = f
	return f, nil
}

func (e *Endpoint) readStream(f *flow) {
	reader := bufio.NewReader(f.conn)
	for {
		frame, err := sip.ReadFrame(reader)
		event := f.event(trace.Closed)
		// Half a message is the sender's fault unless we hung up.
		if len(frame) > 0 && !errors.Is(err, net.ErrClosed) {
			message := event
			message.Data = frame
			e.received(message)
		}
		if err == nil {
			continue
		}
		if event.Inbound = errors.Is(err, io.EOF); !event.Inbound && !errors.Is(err, net.ErrClosed) {
			event.Note = err.Error()
		}
		e.mu.Lock()
		if e.flows[f.remote] == f {
			delete(e.flows, f.remote)
		}
		e.mu.Unlock()
		f.conn.Close()
		e.tap(event)
		return
	}
}

// Connected reports whether a stream to or from the address is open.
func (e *Endpoint) Connected(remote link.Addr) bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.flows[remote] != nil
}

// Disconnect closes every stream.
func (e *Endpoint) Disconnect() {
	e.mu.Lock()
	flows := slices.SortedFunc(maps.Values(e.flows), func(a, b *flow) int { return a.remote.Compare(b.remote.AddrPort) })
	clear(e.flows)
	e.mu.Unlock()
	for _, f := range flows {
		f.conn.Close()
	}
}

// connect dials, unless there is a flow to the address.
func (e *Endpoint) connect(ctx context.Context, remote link.Addr) error {
	for {
		e.mu.Lock()
		f, other := e.flows[remote], e.dialing[remote]
		if f == nil && other == nil {
			e.dialing[remote] = make(chan struct{})
		}
		e.mu.Unlock()
		if f != nil {
			return nil
		}
		if other == nil {
			return e.dial(ctx, remote)
		}
		select {
		case <-other:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (e *Endpoint) dial(ctx context.Context, remote link.Addr) error {
	defer func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		close(e.dialing[remote])
		delete(e.dialing, remote)
	}()
	ctx, cancel := context.WithTimeout(ctx, ioTimeout)
	defer cancel()
	conn, err := e.config.Network.Dial(ctx, e.Addr().Addr(), remote.AddrPort)
	if err != nil {
		return err
	}
	f, err := e.open(ctx, conn, remote, false)
	if err == nil {
		e.tasks.Go(func(context.Context) { e.readStream(f) })
	}
	return err
}

// write taps a packet before it sends it, so that no answer is recorded before its cause.
func (e *Endpoint) write(p link.Packet) error {
	if p.Remote.Transport == link.UDP {
		e.tap(link.Event{Kind: trace.Message, Local: e.Addr().AddrPort, Remote: p.Remote, Data: p.Data})
		return e.datagrams.Send(p.Data, p.Remote.AddrPort)
	}
	e.mu.Lock()
	f := e.flows[p.Remote]
	e.mu.Unlock()
	if f == nil {
		return net.ErrClosed
	}
	f.writing.Lock()
	defer f.writing.Unlock()
	event := f.event(trace.Message)
	event.Data = p.Data
	e.tap(event)
	err := f.conn.SetWriteDeadline(time.Now().Add(ioTimeout))
	for segment := range slices.Chunk(p.Data, cmp.Or(p.Segment, len(p.Data), 1)) {
		if err == nil {
			_, err = f.conn.Write(segment)
		}
	}
	return err
}
