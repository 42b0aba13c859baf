// Package mailnet is the SMTP client and server of the simulators, on go-smtp.
package mailnet

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/netip"
	"time"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// Limits on what a server takes.
const (
	MaxMailSize   = 48 << 20
	MaxRecipients = 1000
	timeout       = time.Minute
)

// Config is what client and server have in common.
type Config struct {
	Network network.Network
	Domain  string
	// StartTLS makes a server offer it, and a client insist on it.
	StartTLS bool
	Security network.Security
	// With a Username, a client authenticates and a server demands that.
	Username, Password string
	Tap                link.Tap
	Edge               link.Edge
	// Refuses, if it is set, picks the mails that a server turns down for good once it has read them.
	Refuses func(trace.Envelope) bool
}

// A Handler takes a mail that has been accepted.
type Handler func(trace.Envelope, []byte)

// Serve takes mail on an address until the tasks are closed. It accepts any envelope, however malformed.
func Serve(config Config, tasks *link.Tasks, address netip.AddrPort, handle Handler) error {
	listener, err := config.Network.Listen(address)
	if err != nil {
		return fmt.Errorf("cannot listen on %s: %w", address, err)
	}
	server := smtp.NewServer(smtp.BackendFunc(func(c *smtp.Conn) (smtp.Session, error) {
		conn, ok := c.Conn().(*lenientConn)
		if !ok {
			return nil, errors.New("not one of our connections")
		}
		return &session{Config: config, tasks: tasks, conn: conn, handle: handle}, nil
	}))
	server.Domain, server.ErrorLog = config.Domain, log.New(io.Discard, "", 0)
	server.MaxMessageBytes, server.MaxRecipients, server.MaxLineLength = MaxMailSize, MaxRecipients, MaxMailSize
	server.ReadTimeout, server.WriteTimeout = timeout, timeout
	server.AllowInsecureAuth, server.EnableSMTPUTF8, server.EnableDSN, server.EnableDELIVERBY = true, true, true, true
	tasks.Own(server)
	tasks.Own(listener)
	tasks.Go(func(ctx context.Context) { _ = server.Serve(newLenientListener(ctx, listener, config)) }) // it ends with Close
	return nil
}

type session struct {
	Config
	tasks         *link.Tasks
	conn          *lenientConn
	handle        Handler
	authenticated bool
	envelope      trace.Envelope
}

func (s *session) AuthMechanisms() []string {
	if s.Username == "" {
		return nil
	}
	return []string{sasl.Plain}
}

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, username, password string) error {
		if s.authenticated = username == s.Username && password == s.Password; !s.authenticated {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *session) Mail(_ string, options *smtp.MailOptions) error {
	if s.Username != "" && !s.authenticated {
		return smtp.ErrAuthRequired
	}
	s.envelope = trace.Envelope{From: s.conn.path, Parameters: parametersOf(options)}
	return nil
}

func (s *session) Rcpt(_ string, options *smtp.RcptOptions) error {
	s.envelope.SetAsk(s.conn.path, askOf(options))
	s.envelope.To = append(s.envelope.To, s.conn.path)
	return nil
}

func (s *session) Data(r io.Reader) error {
	data, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	remote := link.Addr{Transport: s.conn.transport, AddrPort: network.AddrPort(s.conn.RemoteAddr())}
	event := link.Event{Protocol: mailtrace.Protocol, Inbound: true, Local: network.AddrPort(s.conn.LocalAddr()), Remote: remote, Data: data, Envelope: s.envelope}
	if s.Tap.Hear(event); s.Refuses != nil && s.Refuses(s.envelope) {
		refusal := &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "No such mailbox"}
		event.Inbound, event.Data, event.Request, event.Code, event.Note = false, nil, data, refusal.Code, textOf(refusal)
		s.Tap.Hear(event)
		return refusal
	}
	for _, p := range s.Edge.Pass(link.Packet{Protocol: mailtrace.Protocol, Inbound: true, Remote: remote, Data: data, Envelope: s.envelope}) {
		if !p.Inbound { // the edge has answered it
			return &smtp.SMTPError{Code: 550, Message: "Refused"}
		}
		s.tasks.After(p.Delay, func(context.Context) { s.handle(p.Envelope, p.Data) })
	}
	return nil
}

func (s *session) Reset()      { s.envelope = trace.Envelope{} }
func (*session) Logout() error { return nil }
