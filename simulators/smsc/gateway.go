package smsc

import (
	"context"
	"fmt"
	"net/netip"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
	"github.com/mmspec/mmspec/internal/transport/httpnet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/smpp"
)

// ServeSendSMS takes GET requests with the parameters to, udh and text, on any path.
func (c *Center) ServeSendSMS(address netip.AddrPort) error {
	server, err := httpnet.Listen(httpnet.Config{Network: c.Network}, c.Tasks, link.Addr{Transport: link.TCP, AddrPort: address})
	if err != nil {
		return err
	}
	event := link.Event{Local: address, Remote: link.Addr{Transport: "sendsms"}}
	server.Serve(func(_ context.Context, request *httpmsg.Message) *httpmsg.Message {
		from, to, segment, err := smpp.ReadSendSMS(request.Target)
		if err != nil || c.take(event, from, to, segment) != nil {
			return httpnet.Response(400)
		}
		response := httpnet.Response(202)
		response.SetBody("text/plain", []byte("0: Accepted for delivery"))
		return response
	})
	return nil
}

// ServeUDP takes the pushes for one user, as a handset with an IP bearer does.
func (c *Center) ServeUDP(address netip.AddrPort, user string) error {
	conn, err := c.Network.ListenPacket(address)
	if err != nil {
		return fmt.Errorf("cannot listen on %s: %w", address, err)
	}
	c.Tasks.Own(conn)
	c.Tasks.Go(func(context.Context) {
		for {
			data, from, err := conn.Receive()
			if err != nil {
				return
			}
			c.Tap.Hear(link.Event{
				Protocol: wsptrace.Protocol, Inbound: true, Local: address, Remote: link.Addr{Transport: link.UDP, AddrPort: from},
				Data: data, Envelope: trace.Envelope{To: []string{user}},
			})
		}
	})
	return nil
}
