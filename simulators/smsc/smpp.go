// Package smsc simulates the ways by which a WAP push leaves a relay with MM1 over HTTP: an SMSC on SMPP 3.4,
// a Kannel-style sendsms gateway, and plain WSP on UDP. It has the relay's end of each, too.
package smsc

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"sync"

	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/smpp"
)

// An Account is what a relay binds with. An SMSC with an empty one takes any.
type Account struct{ SystemID, Password string }

// A Center catches pushes, and hands each to its tap once all segments are there.
type Center struct {
	Network network.Network
	Tasks   *link.Tasks
	Tap     link.Tap
	IDs     *ids.Source // for SMPP, where a relay may need message ids that no earlier run has used

	mu     sync.Mutex
	joiner smpp.Joiner
}

// take drops an ordinary short message, which has no port and no push in it.
func (c *Center) take(event link.Event, from, to string, segment smpp.Segment) error {
	c.mu.Lock()
	whole, done, err := c.joiner.Add(from, to, segment)
	c.mu.Unlock()
	if done && (whole.Destination == smpp.PushPort || len(whole.Data) > 1 && whole.Data[1] == pushType) {
		event.Protocol, event.Inbound, event.Data, event.Envelope = wsptrace.Protocol, true, whole.Data, trace.Envelope{From: from, To: []string{to}}
		c.Tap.Hear(event)
	}
	return err
}

// pushType is the second byte of a connectionless push.
const pushType = 0x06

// ServeSMPP listens until the tasks are closed. It calls bound at each bind that it accepts.
func (c *Center) ServeSMPP(address netip.AddrPort, account Account, bound func()) error {
	listener, err := c.Network.Listen(address)
	if err != nil {
		return fmt.Errorf("cannot listen on %s: %w", address, err)
	}
	c.Tasks.Accept(listener, func(_ context.Context, conn net.Conn) {
		s := session{Center: c, account: account, event: link.Event{
			Local: network.AddrPort(conn.LocalAddr()), Remote: link.Addr{Transport: "smpp", AddrPort: network.AddrPort(conn.RemoteAddr())},
		}}
		for {
			request, err := readPDU(conn)
			if err != nil {
				return
			}
			if request.Command.IsResponse() {
				continue
			}
			response := s.answer(request)
			if writePDU(conn, response) != nil || request.Command == smpp.Unbind {
				return
			}
			if request.Command.IsBind() && response.Status == smpp.OK {
				bound()
			}
		}
	})
	return nil
}

type session struct {
	*Center
	account Account
	event   link.Event
	isBound bool
}

func (s *session) answer(request *smpp.PDU) *smpp.PDU {
	switch {
	case request.Command.IsBind():
		return s.bind(request)
	case request.Command == smpp.EnquireLink, request.Command == smpp.Unbind:
		return request.Response(smpp.OK)
	case request.Command != smpp.SubmitSM && request.Command != smpp.DataSM:
		return request.Response(smpp.InvalidCommand)
	case !s.isBound:
		return request.Response(smpp.InvalidBindStatus)
	}
	segment, err := request.Segment()
	if err != nil || s.take(s.event, request.Message.Source.Value, request.Message.Destination.Value, segment) != nil {
		return request.Response(smpp.InvalidMessageLength)
	}
	response := request.Response(smpp.OK)
	response.ID = s.IDs.Token()
	return response
}

func (s *session) bind(request *smpp.PDU) *smpp.PDU {
	switch {
	case s.isBound:
		return request.Response(smpp.AlreadyBound)
	case s.account.SystemID != "" && request.Bind.SystemID != s.account.SystemID:
		return request.Response(smpp.InvalidSystemID)
	case s.account.Password != "" && request.Bind.Password != s.account.Password:
		return request.Response(smpp.InvalidPassword)
	}
	s.isBound = true
	response := request.Response(smpp.OK)
	response.ID = "mmspec"
	return response
}

func readPDU(conn net.Conn) (*smpp.PDU, error) {
	frame, err := smpp.ReadFrame(conn)
	if err != nil {
		return nil, err
	}
	return smpp.Parse(frame)
}

func writePDU(conn net.Conn, pdu *smpp.PDU) error {
	data, err := pdu.Bytes()
	if err == nil {
		_, err = conn.Write(data)
	}
	return err
}
