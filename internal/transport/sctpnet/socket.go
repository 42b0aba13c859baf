package sctpnet

import (
	"cmp"
	"math/rand/v2"
	"net"
	"net/netip"
	"sync"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// A socket is one SCTP port on a raw or UDP socket. It sorts packets to paths, and closes when nothing uses it.
type socket struct {
	config  Config
	carrier Carrier
	conn    network.Datagrams
	local   netip.AddrPort

	accepted  chan *Conn
	stopped   chan struct{} // closed when its reader has returned
	accepting *link.Tasks

	mu        sync.Mutex
	listening bool
	unused    bool
	paths     map[netip.AddrPort]*path
}

func (c Config) open(carrier Carrier, local netip.AddrPort, udpPort uint16, listening bool) (*socket, error) {
	s := &socket{
		config: c, carrier: carrier, listening: listening, paths: map[netip.AddrPort]*path{},
		accepted: make(chan *Conn), accepting: link.NewTasks(), stopped: make(chan struct{}),
	}
	var err error
	if carrier == Raw {
		var conn net.PacketConn
		if conn, err = listenRaw(local.Addr()); err == nil {
			s.conn = network.OnSocket(conn)
		}
	} else {
		s.conn, err = c.Network.ListenPacket(netip.AddrPortFrom(local.Addr(), udpPort))
	}
	if err != nil {
		return nil, err
	}
	// The UDP port is ours alone, and on the virtual network it is the same in each run. A raw socket has none.
	const firstDynamic = 49152
	port := cmp.Or(local.Port(), s.conn.Local().Port(), firstDynamic+rand.N[uint16](1<<16-firstDynamic))
	s.local = netip.AddrPortFrom(local.Addr(), port)
	go s.serve()
	return s, nil
}

func (s *socket) serve() {
	defer close(s.stopped)
	for {
		data, from, err := s.conn.Receive()
		if err != nil {
			return
		}
		// A raw socket sees all SCTP for its address.
		if packet, ok := sctp.Parse(data); ok && packet.Destination() == s.local.Port() {
			s.hear(from.Addr(), s.local.Addr(), packet, false)
			s.sort(packet, from)
		}
	}
}

// sort passes a packet to its path. The port of from is UDP's.
func (s *socket) sort(packet sctp.Packet, from netip.AddrPort) {
	first, ok := packet.First()
	if !ok {
		return
	}
	remote, kind := netip.AddrPortFrom(from.Addr(), packet.Source()), packet.Checksum()
	if kind != sctp.CRC32c && s.config.BadChecksum != nil {
		s.config.BadChecksum(remote, kind)
	}
	p := s.find(packet, first, remote)
	setup, isSetup := first.Setup()
	if p == nil && isSetup && first.Type == sctp.Init && kind != sctp.Wrong {
		if p = s.accept(remote); p == nil {
			_ = s.send(sctp.New(0, 0, setup.Tag(), sctp.Chunk{Type: sctp.Abort}), remote, from.Port()) // the peer will time out
			return
		}
	}
	if p != nil {
		p.note(kind)
	}
	switch {
	case kind == sctp.Wrong: // damaged; the other kinds are let in, so that this fault does not hide the rest
	case p != nil:
		p.arrive(packet, first, from)
	default:
		s.answerStray(packet, first, remote, from.Port())
	}
}

func (s *socket) find(packet sctp.Packet, first sctp.Chunk, remote netip.AddrPort) *path {
	s.mu.Lock()
	defer s.mu.Unlock()
	if p := s.paths[remote]; p != nil && p.owns(packet, first) {
		return p
	}
	for _, p := range s.paths { // a peer with several addresses may send from any
		if p.remote.Port() == remote.Port() && p.owns(packet, first) {
			return p
		}
	}
	return nil
}

// answerStray answers a packet that belongs to no association, as RFC 9260 8.4 says.
func (s *socket) answerStray(packet sctp.Packet, first sctp.Chunk, remote netip.AddrPort, udpPort uint16) {
	s.mu.Lock()
	known := s.paths[remote] != nil
	s.mu.Unlock()
	answer := sctp.Chunk{Type: sctp.Abort, Flags: sctp.Reflected}
	switch first.Type {
	case sctp.Abort, sctp.ShutdownComplete, sctp.CookieAck, sctp.Error, sctp.Init:
		return
	case sctp.ShutdownAck:
		answer.Type = sctp.ShutdownComplete
	}
	if !known {
		_ = s.send(sctp.New(0, 0, packet.Tag(), answer), remote, udpPort) // the peer will time out
	}
}

func (s *socket) send(packet sctp.Packet, to netip.AddrPort, udpPort uint16) error {
	packet.SetPorts(s.local.Port(), to.Port())
	packet.Seal(cmp.Or(s.config.Checksum, sctp.CRC32c))
	s.hear(s.local.Addr(), to.Addr(), packet, true)
	return s.conn.Send(packet, netip.AddrPortFrom(to.Addr(), udpPort))
}

func (s *socket) hear(from, to netip.Addr, packet sctp.Packet, outbound bool) {
	if t, ok := s.config.Network.(tap); ok && s.carrier == Raw {
		t.HearSCTP(from, to, packet, outbound)
	}
}

// add makes a path. The caller holds s.mu.
func (s *socket) add(remote netip.AddrPort, udpPort uint16) *path {
	p := &path{socket: s, remote: remote, udpPort: udpPort, inbox: make(chan sctp.Packet, 1024), closed: make(chan struct{})}
	s.paths[remote] = p
	return p
}

func (s *socket) dial(remote netip.AddrPort, udpPort uint16) *path {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.add(remote, udpPort)
}

func (s *socket) forget(p *path) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.paths[p.remote] == p {
		delete(s.paths, p.remote)
	}
	s.closeIfUnused()
}

// closeIfUnused is called with s.mu held.
func (s *socket) closeIfUnused() {
	if !s.unused && !s.listening && len(s.paths) == 0 {
		s.unused = true
		s.conn.Close()
	}
}

// wait lets the reader of a closed socket return.
func (s *socket) wait() {
	s.mu.Lock()
	unused := s.unused
	s.mu.Unlock()
	if unused {
		<-s.stopped
	}
}
