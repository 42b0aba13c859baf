// Package httpnet is the HTTP/1.1 client and server of the simulators. Unlike net/http it shows
// the tap and the edge each message as it is on the wire.
package httpnet

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
)

// timeout is how long one exchange may take, and a connection may be idle.
const timeout = time.Minute

// Config is what client and server have in common.
type Config struct {
	Network  network.Network
	Security network.Security
	Tap      link.Tap
	Edge     link.Edge
}

// Response returns a response with no body.
func Response(status int) *httpmsg.Message {
	return &httpmsg.Message{Status: status, Reason: http.StatusText(status)}
}

// A conn is one connection, with the tap and the edge on it.
type conn struct {
	Config
	net.Conn
	reader *bufio.Reader
	event  link.Event
}

func (c Config) open(ctx context.Context, raw net.Conn, remote link.Addr, inbound bool) (*conn, error) {
	opened := &conn{Config: c, Conn: raw}
	opened.event = link.Event{Protocol: httptrace.Protocol, Local: network.AddrPort(raw.LocalAddr()), Remote: remote}
	var err error
	switch {
	case remote.Transport == link.TLS && inbound:
		opened.Conn, opened.event.Proof, err = c.Security.Server(ctx, raw)
	case remote.Transport == link.TLS:
		opened.Conn, opened.event.Proof, err = c.Security.Client(ctx, raw)
	}
	if err != nil {
		failure := opened.event
		failure.Kind, failure.Inbound, failure.Note = trace.HandshakeFailed, inbound, err.Error()
		failure.Cleartext = network.IsCleartext(err)
		c.Tap.Hear(failure)
		return nil, err
	}
	opened.reader = bufio.NewReader(opened.Conn)
	return opened, nil
}

func (c *conn) hear(inbound bool, data, request []byte) {
	event := c.event
	event.Inbound, event.Data, event.Request = inbound, data, request
	c.Tap.Hear(event)
}

// cross takes a message through the edge. It returns false if the edge dropped it.
func (c *conn) cross(ctx context.Context, inbound bool, data, request []byte) (link.Packet, bool) {
	packets := c.Edge.Pass(link.Packet{Protocol: httptrace.Protocol, Inbound: inbound, Remote: c.event.Remote, Data: data, Request: request})
	if len(packets) == 0 {
		return link.Packet{}, false
	}
	return packets[0], link.Pause(ctx, packets[0].Delay)
}

func (c *conn) write(p link.Packet) error {
	c.hear(false, p.Data, p.Request)
	for segment := range slices.Chunk(p.Data, cmp.Or(p.Segment, len(p.Data), 1)) {
		if _, err := c.Write(segment); err != nil {
			return err
		}
	}
	return nil
}

// A Client makes one request per connection, and follows no redirect.
type Client struct {
	Config
	Local netip.Addr
	// Resolve returns the address of a URL's host, or an error if the client may not go there.
	Resolve func(*url.URL) (link.Addr, error)
}

// ErrNoAnswer means that the connection ended without a response.
var ErrNoAnswer = errors.New("the connection ended without an HTTP response")

// Do sends a request to the URL, and returns the final response.
func (c *Client) Do(ctx context.Context, target string, request *httpmsg.Message) (*httpmsg.Message, error) {
	u, err := url.Parse(target)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" {
		return nil, fmt.Errorf("%q is not an HTTP URL", target)
	}
	remote, err := c.Resolve(u)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	raw, err := c.Network.Dial(ctx, c.Local, remote.AddrPort)
	if err != nil {
		return nil, err
	}
	defer raw.Close()
	defer context.AfterFunc(ctx, func() { raw.Close() })()
	opened, err := c.open(ctx, raw, remote, false)
	if err != nil {
		return nil, err
	}
	sent := request.Clone()
	sent.Target = u.RequestURI()
	sent.Headers = slices.Insert(sent.Headers, 0, httpmsg.Header{Name: "Host", Value: u.Host})
	sent.Add("Connection", "close")
	response, err := opened.exchange(ctx, sent)
	return response, cmp.Or(ctx.Err(), err)
}

func (c *conn) exchange(ctx context.Context, request *httpmsg.Message) (*httpmsg.Message, error) {
	p, passed := c.cross(ctx, false, request.Bytes(), nil)
	if !passed {
		return nil, ErrNoAnswer
	}
	if p.Inbound {
		return httpmsg.Parse(p.Data)
	}
	_ = c.write(p) // a server may refuse a large body before it has read it
	for {
		frame, err := httpmsg.ReadFrame(c.reader, httpmsg.Options{Answers: request.Method})
		if len(frame) == 0 {
			return nil, errors.Join(ErrNoAnswer, err)
		}
		c.hear(true, frame, p.Data)
		answer, passed := c.cross(ctx, true, frame, p.Data)
		if !passed {
			return nil, ErrNoAnswer
		}
		if response, err := httpmsg.Parse(answer.Data); err != nil || response.Status >= 200 {
			return response, err
		}
	}
}
