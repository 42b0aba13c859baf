package mailnet

import (
	"context"
	"errors"
	"hash/crc32"
	"net"
	"net/netip"
	"os/exec"
	"runtime"
	"strings"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"

	"github.com/mmspec/mmspec/internal/support/process"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// A Sender hands over one mail. A refusal is an error, and is also in the trace as a reply.
type Sender func(context.Context, trace.Envelope, []byte) error

// BySMTP sends each mail over a connection of its own.
func BySMTP(config Config, local netip.Addr, remote netip.AddrPort) Sender {
	return func(ctx context.Context, envelope trace.Envelope, data []byte) error {
		var errs []error
		for _, p := range config.Edge.Pass(link.Packet{Protocol: mailtrace.Protocol, Data: data, Envelope: envelope}) {
			if link.Pause(ctx, p.Delay) {
				errs = append(errs, config.send(ctx, local, remote, p))
			}
		}
		return errors.Join(errs...)
	}
}

func (c Config) send(ctx context.Context, local netip.Addr, remote netip.AddrPort, p link.Packet) error {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	conn, err := c.Network.Dial(ctx, local, remote)
	if err != nil {
		return err
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	event := link.Event{Local: network.AddrPort(conn.LocalAddr()), Remote: link.Addr{Transport: link.TCP, AddrPort: remote}}
	client, err := c.greet(&cappedConn{Conn: conn})
	if err != nil {
		return c.masked(err)
	}
	if c.StartTLS {
		event.Remote.Transport = link.TLS
	}
	p.Envelope.Parameters = offered(client, p.Envelope.Parameters)
	err = c.recorded(event, p, func() error { return transact(client, p.Envelope, p.Data) })
	_ = client.Quit() // the mail's fate is settled
	return err
}

func (c Config) greet(conn net.Conn) (client *smtp.Client, err error) {
	if !c.StartTLS {
		client = smtp.NewClient(conn)
	} else if client, err = smtp.NewClientStartTLS(conn, c.Security.ClientConfig(&network.Proof{})); err != nil {
		return nil, err
	}
	if err = client.Hello(c.Domain); err == nil && c.Username != "" {
		err = client.Auth(sasl.NewPlainClient("", c.Username, c.Password))
	}
	return client, err
}

// recorded taps a mail before it is handed over, and then the reply.
func (c Config) recorded(event link.Event, p link.Packet, handOver func() error) error {
	event.Protocol, event.Envelope = mailtrace.Protocol, p.Envelope
	sent := event
	sent.Data = p.Data
	c.Tap.Hear(sent)
	err := handOver()
	event.Inbound, event.Request, event.Code = true, p.Data, 250
	if refusal := new(smtp.SMTPError); errors.As(err, &refusal) {
		event.Code, event.Note = refusal.Code, textOf(refusal)
	} else if err != nil {
		return err
	}
	c.Tap.Hear(event)
	return err
}

// ExitTempFail is the exit code with which sendmail asks for another try.
const ExitTempFail = 75

// ByCommand pipes each mail to a command, called as sendmail is: -f SENDER -- RECIPIENTS.
// ExitTempFail counts as 451, and any other failure of a command that did run as 554.
func ByCommand(config Config, command process.Command, dir string) Sender {
	return func(ctx context.Context, envelope trace.Envelope, data []byte) error {
		// cmd.exe reads its arguments as commands, and an address may come from the SUT.
		if addresses := envelope.From + strings.Join(envelope.To, ""); runtime.GOOS == "windows" && strings.ContainsAny(addresses, "&|<>^%\"\r\n") {
			return errors.New("an address has a character that is not safe on a command line of Windows")
		}
		// A reply is tied to its mail by our end's address, so mails that overlap each need their own.
		local := netip.AddrPortFrom(netip.IPv4Unspecified(), uint16(crc32.ChecksumIEEE(data)))
		event := link.Event{Local: local, Remote: link.Addr{Transport: "command"}}
		return config.recorded(event, link.Packet{Data: data, Envelope: envelope}, func() error {
			_, err := command.With(append([]string{"-f", envelope.From, "--"}, envelope.To...)...).Run(ctx, dir, data)
			var exit *exec.ExitError
			if !errors.As(err, &exit) {
				return err
			}
			switch exit.ExitCode() {
			case 126, 127: // the shell could not run it
				return err
			case ExitTempFail:
				return &smtp.SMTPError{Code: 451, Message: err.Error()}
			}
			return &smtp.SMTPError{Code: 554, Message: err.Error()}
		})
	}
}
