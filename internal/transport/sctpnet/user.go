package sctpnet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"sync"
	"syscall"

	"github.com/pion/logging"
	pion "github.com/pion/sctp"

	"github.com/mmspec/mmspec/internal/wire/sctp"
)

const (
	maxStreams = 1024
	maxUnsent  = 16 * MaxMessage
)

// A user association is pion's, in this process.
type user struct {
	pion    *pion.Association
	path    *path
	ready   chan struct{} // closed once deliver is set
	deliver func(Message)

	mu      sync.Mutex
	streams map[uint16]*pion.Stream // nil after the end
	readers sync.WaitGroup
}

func options(p *path) []pion.AssociationOption {
	return []pion.AssociationOption{
		pion.WithNetConn(p),
		pion.WithLoggerFactory(&logging.DefaultLoggerFactory{DefaultLogLevel: logging.LogLevelDisabled, Writer: io.Discard}),
		pion.WithEnableInterleaving(false),
		pion.WithMaxMessageSize(MaxMessage),
		pion.WithMaxReceiveBufferSize(2 * MaxMessage),
	}
}

func (c Config) dialUser(ctx context.Context, carrier Carrier, local netip.Addr, remote netip.AddrPort) (*Conn, error) {
	s, err := c.open(carrier, netip.AddrPortFrom(local, 0), 0, false)
	if err != nil {
		return nil, err
	}
	p := s.dial(remote, cmp.Or(c.UDPPort, sctp.UDPPort))
	var all []pion.ClientOption
	for _, option := range options(p) {
		all = append(all, option)
	}
	a, err := pion.ClientContext(ctx, all...)
	if err == nil {
		return newUser(a, p), nil
	}
	p.Close()
	s.wait()
	switch {
	case errors.Is(p.cause(), syscall.ECONNRESET):
		return nil, syscall.ECONNREFUSED
	case p.checksum() == sctp.Wrong:
		return nil, fmt.Errorf("the peer's packets have a wrong checksum: %w", err)
	}
	return nil, err
}

// acceptUser answers the INIT that opened the path.
func acceptUser(ctx context.Context, p *path) (*Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, handshakeTimeout)
	defer cancel()
	defer context.AfterFunc(ctx, func() { p.Close() })()
	var all []pion.ServerOption
	for _, option := range options(p) {
		all = append(all, option)
	}
	a, err := pion.ServerWithOptions(all...)
	if err != nil {
		p.Close()
		return nil, err
	}
	return newUser(a, p), nil
}

func newUser(a *pion.Association, p *path) *Conn {
	u := &user{pion: a, path: p, ready: make(chan struct{}), streams: map[uint16]*pion.Stream{}}
	return newConn(u, p.socket.config.PPID, p.socket.local, p.remote)
}

func (u *user) receive(deliver func(Message)) error {
	u.deliver = deliver
	close(u.ready)
	for {
		stream, err := u.pion.AcceptStream()
		if err != nil {
			break
		}
		u.watch(stream)
	}
	u.mu.Lock()
	u.streams = nil
	u.mu.Unlock()
	u.readers.Wait()
	u.pion.Close()
	u.path.socket.wait()
	return u.path.cause()
}

// watch starts a reader for the stream, unless it has one.
func (u *user) watch(stream *pion.Stream) {
	u.mu.Lock()
	defer u.mu.Unlock()
	switch id := stream.StreamIdentifier(); {
	case u.streams == nil || u.streams[id] == stream:
	case len(u.streams) >= maxStreams:
		u.path.abort(fmt.Errorf("the association uses more than %d streams", maxStreams))
	default:
		u.streams[id] = stream
		u.readers.Go(func() { u.read(stream) })
	}
}

func (u *user) read(stream *pion.Stream) {
	<-u.ready
	var data []byte
	for {
		n, ppid, err := stream.ReadSCTP(data)
		switch {
		case n > MaxMessage:
			u.path.abort(errTooLong)
			return
		case errors.Is(err, io.ErrShortBuffer): // the message stays queued, and n is its size
			data = make([]byte, n)
		case err != nil:
			return
		default:
			u.deliver(Message{data[:n], uint32(ppid), stream.StreamIdentifier()})
			data = nil
		}
	}
}

var errTooLong = fmt.Errorf("the peer sent an SCTP message of more than %d bytes", MaxMessage)

func (u *user) send(m Message) error {
	if u.pion.BufferedAmount() > maxUnsent {
		return fmt.Errorf("the peer has left %d bytes unacknowledged", maxUnsent)
	}
	stream, err := u.pion.OpenStream(m.Stream, 0)
	if err != nil {
		return fmt.Errorf("%w: %w", syscall.EPIPE, err)
	}
	u.watch(stream)
	// Write would use the stream's default PPID, which pion resets at each chunk that arrives.
	_, err = stream.WriteSCTP(m.Data, pion.PayloadProtocolIdentifier(m.PPID))
	return err
}

func (u *user) checksum() sctp.Checksum { return u.path.checksum() }

func (u *user) end(graceful bool) {
	if graceful {
		ctx, cancel := context.WithTimeout(context.Background(), shutdownTimeout)
		defer cancel()
		_ = u.pion.Shutdown(ctx) // fails if the peer has begun a shutdown, which then runs its course
		select {
		case <-u.path.closed:
		case <-ctx.Done():
		}
	}
	u.path.abort(io.EOF)
}
