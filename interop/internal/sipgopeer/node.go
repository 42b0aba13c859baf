// Package sipgopeer has a UA and a registrar for MM1 over SIP. They use sipgo's own messages, transports and
// transactions and nothing of mmspec's, so that the rules meet SIP that another stack has written and read.
package sipgopeer

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/netip"
	"sync"

	"github.com/emiago/sipgo"
	"github.com/emiago/sipgo/sip"
)

// A node is one UDP socket that both sends and takes requests.
type node struct {
	ctx    context.Context
	client *sipgo.Client
	own    sip.Uri
}

// listen serves until ctx ends. It returns once requests would go out from the same socket.
func (n *node) listen(ctx context.Context, address netip.AddrPort, handle func(*sipgo.Server)) error {
	quiet := slog.New(slog.DiscardHandler)
	agent, err := sipgo.NewUA(sipgo.WithUserAgentTransactionLayerOptions(sip.WithTransactionLayerLogger(quiet)))
	if err != nil {
		return err
	}
	server, serverErr := sipgo.NewServer(agent, sipgo.WithServerLogger(quiet))
	client, clientErr := sipgo.NewClient(agent, sipgo.WithClientLogger(quiet), sipgo.WithClientConnectionAddr(address.String()),
		sipgo.WithClientHostname(address.Addr().String()), sipgo.WithClientPort(int(address.Port())))
	socket, socketErr := net.ListenUDP("udp", net.UDPAddrFromAddrPort(address))
	if err := errors.Join(serverErr, clientErr, socketErr); err != nil {
		return err
	}
	n.ctx, n.client = ctx, client
	n.own = sip.Uri{Scheme: "sip", Host: address.Addr().String(), Port: int(address.Port())}
	handle(server)
	context.AfterFunc(ctx, func() {
		socket.Close()
		agent.Close()
	})
	served := &announcingConn{PacketConn: socket, reading: make(chan struct{})}
	go server.ServeUDP(served) //nolint:errcheck // it ends with the socket
	<-served.reading
	return nil
}

// An announcingConn tells when sipgo has begun to read it. Until then, its client would open a socket of its own.
type announcingConn struct {
	net.PacketConn
	once    sync.Once
	reading chan struct{}
}

func (c *announcingConn) ReadFrom(p []byte) (int, net.Addr, error) {
	c.once.Do(func() { close(c.reading) })
	return c.PacketConn.ReadFrom(p)
}

func respond(tx sip.ServerTransaction, request *sip.Request, status int, reason string, headers ...sip.Header) {
	response := sip.NewResponseFromRequest(request, status, reason, nil)
	for _, h := range headers {
		response.AppendHeader(h)
	}
	_ = tx.Respond(response) // the harness sees that there was no answer
}

func newRequest(method sip.RequestMethod, target, from, to sip.Uri) *sip.Request {
	request := sip.NewRequest(method, target)
	tagged := &sip.FromHeader{Address: from, Params: sip.NewParams()}
	tagged.Params.Add("tag", sip.GenerateTagN(12))
	request.AppendHeader(tagged)
	request.AppendHeader(&sip.ToHeader{Address: to})
	return request
}

// valueOf returns "" for a header that is not there.
func valueOf(m sip.Message, name string) string {
	if headers := m.GetHeaders(name); len(headers) > 0 {
		return headers[0].Value()
	}
	return ""
}
