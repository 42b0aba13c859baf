package sctpnet

import (
	"fmt"
	"net"
	"net/netip"
	"os"
	"sync/atomic"
	"time"

	"github.com/pion/transport/v3/deadline"

	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// A Message is one SCTP user message.
type Message struct {
	Data   []byte
	PPID   uint32
	Stream uint16
}

// An association is the kernel's or pion's.
type association interface {
	// receive delivers messages until the association ends, and returns why. It may deliver from many goroutines.
	receive(deliver func(Message)) error
	send(Message) error
	checksum() sctp.Checksum
	end(graceful bool)
}

// A Conn is an association. Its addresses are *net.TCPAddr with the SCTP ports, which Diameter libraries can take apart.
// One goroutine at a time may read.
type Conn struct {
	association   association
	ppid          uint32
	local, remote netip.AddrPort
	deadline      *deadline.Deadline

	messages chan Message
	err      error // set before ended is closed
	ended    chan struct{}
	closing  atomic.Bool
	closed   chan struct{}
	current  Message // with the bytes that Read has yet to return
}

func newConn(a association, ppid uint32, local, remote netip.AddrPort) *Conn {
	c := &Conn{
		association: a, ppid: ppid, local: local, remote: remote, deadline: deadline.New(),
		messages: make(chan Message), ended: make(chan struct{}), closed: make(chan struct{}),
	}
	go func() {
		defer close(c.ended)
		c.err = a.receive(func(m Message) {
			select {
			case c.messages <- m:
			case <-c.closed:
			}
		})
	}()
	return c
}

// ReadMessage returns the next message of any stream, or what Read has left of one.
// The error is io.EOF after the peer's shutdown, and ECONNRESET after its abort.
func (c *Conn) ReadMessage() (Message, error) {
	if err := c.fill(); err != nil {
		return Message{}, err
	}
	m := c.current
	c.current.Data = nil
	return m, nil
}

// Read returns the messages as a stream of bytes. One call never returns bytes of two.
func (c *Conn) Read(p []byte) (int, error) {
	if err := c.fill(); err != nil {
		return 0, err
	}
	n := copy(p, c.current.Data)
	c.current.Data = c.current.Data[n:]
	return n, nil
}

func (c *Conn) fill() error {
	for !c.closing.Load() {
		if len(c.current.Data) > 0 {
			return nil
		}
		select {
		case c.current = <-c.messages:
		case <-c.deadline.Done():
			return os.ErrDeadlineExceeded
		case <-c.closed:
		case <-c.ended:
			if !c.closing.Load() {
				return c.err
			}
		}
	}
	return net.ErrClosed
}

// Checksum returns CRC32c if all the peer's packets so far had a good one, or else what the first other packet had.
// It is empty with the kernel's SCTP, which shows no packets.
func (c *Conn) Checksum() sctp.Checksum { return c.association.checksum() }

// Write sends p as one message on stream 0, with the configured PPID.
func (c *Conn) Write(p []byte) (int, error) {
	if err := c.WriteMessage(Message{Data: p, PPID: c.ppid}); err != nil {
		return 0, err
	}
	return len(p), nil
}

// WriteMessage sends one message. SCTP has no empty ones, so those are left out.
func (c *Conn) WriteMessage(m Message) error {
	switch {
	case c.closing.Load():
		return net.ErrClosed
	case len(m.Data) > MaxMessage:
		return fmt.Errorf("an SCTP message of %d bytes is over the limit of %d", len(m.Data), MaxMessage)
	case len(m.Data) == 0:
		return nil
	}
	return c.association.send(m)
}

// Close delivers what was written and shuts the association down. It waits up to 2 s for the peer,
// so in a bubble its caller must hold no mutex that others want.
func (c *Conn) Close() error { return c.end(true) }

// Abort ends the association at once, with an ABORT.
func (c *Conn) Abort() error { return c.end(false) }

func (c *Conn) end(graceful bool) error {
	// A sync.Once would make a second caller wait on a mutex, which stops a bubble's clock.
	if c.closing.CompareAndSwap(false, true) {
		close(c.closed)
		c.association.end(graceful)
	}
	<-c.ended
	return nil
}

// LocalAddr returns our address and SCTP port.
func (c *Conn) LocalAddr() net.Addr { return net.TCPAddrFromAddrPort(c.local) }

// RemoteAddr returns the peer's address and SCTP port.
func (c *Conn) RemoteAddr() net.Addr { return net.TCPAddrFromAddrPort(c.remote) }

// SetDeadline sets the deadline of reads.
func (c *Conn) SetDeadline(t time.Time) error { return c.SetReadDeadline(t) }

// SetWriteDeadline does nothing: a write is queued, or fails within 10 s.
func (c *Conn) SetWriteDeadline(time.Time) error { return nil }

// SetReadDeadline sets the deadline of reads.
func (c *Conn) SetReadDeadline(t time.Time) error {
	c.deadline.Set(t)
	return nil
}
