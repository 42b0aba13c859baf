package httpnet

import (
	"context"
	"fmt"
	"net"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
)

// A Handler answers a request. With nil it hangs up instead.
type Handler func(context.Context, *httpmsg.Message) *httpmsg.Message

// A Server serves HTTP, or HTTPS if the transport of its address is TLS.
type Server struct {
	config   Config
	addr     link.Addr
	listener net.Listener
	tasks    *link.Tasks
}

// Listen opens the server's socket, which closes with the tasks. Nothing is read until Serve.
func Listen(config Config, tasks *link.Tasks, addr link.Addr) (*Server, error) {
	listener, err := config.Network.Listen(addr.AddrPort)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %s: %w", addr.AddrPort, err)
	}
	tasks.Own(listener)
	addr.AddrPort = network.AddrPort(listener.Addr())
	return &Server{config, addr, listener, tasks}, nil
}

// Addr returns where the server listens.
func (s *Server) Addr() link.Addr { return s.addr }

// Serve starts to take requests.
func (s *Server) Serve(handle Handler) {
	s.tasks.Accept(s.listener, func(ctx context.Context, raw net.Conn) {
		c, err := s.config.open(ctx, raw, link.Addr{Transport: s.addr.Transport, AddrPort: network.AddrPort(raw.RemoteAddr())}, true)
		for more := err == nil; more; {
			more = c.SetDeadline(time.Now().Add(timeout)) == nil && c.serveOne(ctx, handle)
		}
	})
}

// serveOne reports whether the connection can take another request.
func (c *conn) serveOne(ctx context.Context, handle Handler) bool {
	frame, err := httpmsg.ReadFrame(c.reader, httpmsg.Options{Continue: func() error {
		_, err := c.Write(Response(100).Bytes())
		return err
	}})
	if len(frame) == 0 {
		return false
	}
	c.hear(true, frame, nil)
	p, passed := c.cross(ctx, true, frame, nil)
	if !passed {
		return false
	}
	if !p.Inbound {
		p.Request = frame
		return c.write(p) == nil
	}
	response, more := Response(400), false
	if request, parseErr := httpmsg.Parse(p.Data); err == nil && parseErr == nil && request.Method != "" {
		response = handle(ctx, request)
		more = request.Version == httpmsg.Version && !slices.Contains(request.Tokens("Connection"), "close")
	}
	if response == nil {
		return false
	}
	p, passed = c.cross(ctx, false, response.Bytes(), frame)
	return passed && c.write(p) == nil && more
}
