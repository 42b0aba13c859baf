package mailnet

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"net"
	"regexp"

	"github.com/emersion/go-smtp"

	"github.com/mmspec/mmspec/internal/transport/link"
)

// A lenientConn stands between a client and go-smtp, which refuses a path without a domain. Real relays send those.
// It notes each path as it was written and hands on a harmless one. To see the commands, it does STARTTLS itself.
type lenientConn struct {
	net.Conn // the socket
	ctx      context.Context
	config   Config

	stream    net.Conn // the socket, or TLS over it
	transport string
	reader    *bufio.Reader
	pending   []byte
	inData    bool
	midLine   bool
	lineSize  int    // of the line so far, if it has not ended
	path      string // of the last MAIL or RCPT
}

func newLenientConn(ctx context.Context, conn net.Conn, config Config) *lenientConn {
	return &lenientConn{Conn: conn, ctx: ctx, config: config, stream: conn, transport: link.TCP, reader: bufio.NewReader(conn)}
}

var pathCommand = regexp.MustCompile(`(?is)^(MAIL FROM|RCPT TO) ?: *(?:<(.*)>|(\S*))(.*)$`)

// Read hands on one line at a time, so that go-smtp has dealt with a path before the next is read.
func (c *lenientConn) Read(p []byte) (int, error) {
	for len(c.pending) == 0 {
		if !c.inData && c.lineSize > MaxCommand {
			return 0, smtp.ErrTooLongLine
		}
		line, err := c.reader.ReadSlice('\n')
		whole := !c.midLine && err == nil
		if c.lineSize += len(line); err == nil {
			c.lineSize = 0
		}
		if c.midLine = errors.Is(err, bufio.ErrBufferFull); err != nil && !c.midLine {
			return 0, err
		}
		if c.pending = bytes.Clone(line); c.inData {
			c.inData = !whole || string(line) != ".\r\n"
		} else if err := c.command(); err != nil {
			return 0, err
		}
	}
	n := copy(p, c.pending)
	c.pending = c.pending[n:]
	return n, nil
}

func (c *lenientConn) command() error {
	if m := pathCommand.FindSubmatch(c.pending); m != nil {
		c.path = string(m[2]) + string(m[3])
		c.pending = []byte(string(m[1]) + ":<path@noted.invalid>" + string(m[4]))
		return nil
	}
	if !c.config.StartTLS || c.transport == link.TLS || !bytes.EqualFold(bytes.TrimSpace(c.pending), []byte("STARTTLS")) {
		return nil
	}
	if _, err := c.stream.Write([]byte("220 2.0.0 Ready to start TLS\r\n")); err != nil {
		return err
	}
	secured, _, err := c.config.Security.Server(c.ctx, c.Conn)
	if err == nil {
		c.stream, c.transport, c.reader, c.pending = secured, link.TLS, bufio.NewReader(secured), nil
	}
	return err
}

// Write gets one line at a time. CHUNKING is withheld, as its data is not in lines.
func (c *lenientConn) Write(line []byte) (int, error) {
	c.inData = c.inData || bytes.HasPrefix(line, []byte("354 "))
	if string(line) != "250-CHUNKING\r\n" {
		return c.stream.Write(line)
	}
	if c.config.StartTLS && c.transport != link.TLS {
		if _, err := c.stream.Write([]byte("250-STARTTLS\r\n")); err != nil {
			return 0, err
		}
	}
	return len(line), nil
}
