package sctpnet

import (
	"bytes"
	"cmp"
	"io"
	"net"
	"net/netip"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// pionPort is the only port that a client of pion's knows, at either end.
const pionPort = 5000

// A path carries the packets of one association. To pion it is a connection of datagrams, as DTLS is in WebRTC.
type path struct {
	socket *socket
	remote netip.AddrPort
	inbox  chan sctp.Packet
	closed chan struct{}

	mu           sync.Mutex
	udpPort      uint16
	tag, peerTag uint32
	seen         sctp.Checksum
	err          error
}

// owns reports whether the packet has the verification tag of this association.
func (p *path) owns(packet sctp.Packet, first sctp.Chunk) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if setup, ok := first.Setup(); ok && first.Type == sctp.Init {
		return setup.Tag() == p.peerTag
	}
	if (first.Type == sctp.Abort || first.Type == sctp.ShutdownComplete) && first.Flags&sctp.Reflected != 0 {
		return packet.Tag() == p.peerTag
	}
	return packet.Tag() == p.tag
}

func (p *path) note(kind sctp.Checksum) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.seen == "" || p.seen == sctp.CRC32c {
		p.seen = kind
	}
}

// arrive hands pion a packet of this association, in the form that pion accepts.
func (p *path) arrive(packet sctp.Packet, first sctp.Chunk, from netip.AddrPort) {
	p.mu.Lock()
	if from.Addr() == p.remote.Addr() {
		p.udpPort = from.Port() // RFC 6951 5.4
	}
	if setup, ok := first.Setup(); ok {
		p.peerTag = setup.Tag()
		// pion refuses the parameters of RFC 9260 itself, such as addresses. It needs just the cookie.
		const cookie, skippable = 7, 0x8000
		first.Value = setup.Keep(func(parameter uint16) bool { return parameter == cookie || parameter&skippable != 0 })
		packet = sctp.New(0, 0, packet.Tag(), first)
	}
	p.mu.Unlock()
	// pion drops an ABORT whose cause it does not know.
	if slices.ContainsFunc(slices.Collect(packet.Chunks()), func(c sctp.Chunk) bool { return c.Type == sctp.Abort }) {
		p.close(syscall.ECONNRESET)
		return
	}
	packet = bytes.Clone(packet)
	packet.SetPorts(pionPort, pionPort)
	packet.Seal(sctp.CRC32c)
	select {
	case p.inbox <- packet:
	default: // a packet may be lost
	}
}

func (p *path) Read(buffer []byte) (int, error) {
	select {
	case packet := <-p.inbox:
		return copy(buffer, packet), nil
	case <-p.closed:
	}
	select {
	case packet := <-p.inbox: // it came before the ABORT
		return copy(buffer, packet), nil
	default:
		return 0, io.EOF
	}
}

func (p *path) Write(data []byte) (int, error) {
	packet, ok := sctp.Parse(bytes.Clone(data))
	if over := p.cause() != nil; over || !ok {
		return len(data), nil //nolint:nilerr // on a closed path a packet is lost, as on any network
	}
	first, _ := packet.First()
	p.mu.Lock()
	if setup, ok := first.Setup(); ok {
		p.tag = setup.Tag()
	}
	udpPort := p.udpPort
	p.mu.Unlock()
	return len(data), p.socket.send(packet, p.remote, udpPort)
}

// abort tells the peer that the association is over, unless it is already.
func (p *path) abort(cause error) {
	p.mu.Lock()
	tag := p.peerTag
	p.mu.Unlock()
	_, _ = p.Write(sctp.New(0, 0, tag, sctp.Chunk{Type: sctp.Abort})) // the association ends either way
	p.close(cause)
}

func (p *path) Close() error {
	p.close(io.EOF)
	return nil
}

func (p *path) close(cause error) {
	p.mu.Lock()
	first := p.err == nil
	p.err = cmp.Or(p.err, cause)
	p.mu.Unlock()
	if first {
		p.socket.forget(p)
		close(p.closed)
	}
}

// cause returns why the path is closed, or nil.
func (p *path) cause() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.err
}

func (p *path) checksum() sctp.Checksum {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.seen
}

func (p *path) LocalAddr() net.Addr              { return net.TCPAddrFromAddrPort(p.socket.local) }
func (p *path) RemoteAddr() net.Addr             { return net.TCPAddrFromAddrPort(p.remote) }
func (p *path) SetDeadline(time.Time) error      { return nil }
func (p *path) SetReadDeadline(time.Time) error  { return nil }
func (p *path) SetWriteDeadline(time.Time) error { return nil }
