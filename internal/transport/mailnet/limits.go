package mailnet

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"strings"
	"sync"

	"github.com/emersion/go-smtp"

	"github.com/mmspec/mmspec/internal/transport/link"
)

// Limits on what is not a mail.
const (
	MaxCommand = 64 << 10
	MaxReplies = 256 << 10 // all that a server says on one connection
)

// A lenientListener turns away the connections past link.MaxConnections.
type lenientListener struct {
	net.Listener
	ctx    context.Context
	config Config
	slots  chan struct{}
}

func newLenientListener(ctx context.Context, listener net.Listener, config Config) lenientListener {
	return lenientListener{listener, ctx, config, make(chan struct{}, link.MaxConnections)}
}

func (l lenientListener) Accept() (net.Conn, error) {
	for {
		conn, err := l.Listener.Accept()
		if err != nil {
			return nil, err
		}
		select {
		case l.slots <- struct{}{}:
			return newLenientConn(l.ctx, slotConn{conn, sync.OnceFunc(func() { <-l.slots })}, l.config), nil
		default:
			fmt.Fprintf(conn, "421 4.3.2 More than %d connections\r\n", link.MaxConnections)
			conn.Close()
		}
	}
}

type slotConn struct {
	net.Conn
	release func()
}

func (c slotConn) Close() error {
	c.release()
	return c.Conn.Close()
}

// A cappedConn ends a reply that goes on and on, of which go-smtp would keep every line.
type cappedConn struct {
	net.Conn
	read int
}

func (c *cappedConn) Read(p []byte) (int, error) {
	if c.read > MaxReplies {
		return 0, fmt.Errorf("the SMTP server's replies pass %d bytes", MaxReplies)
	}
	n, err := c.Conn.Read(p)
	c.read += n
	return n, err
}

// masked hides the password in the refusal of a server that quotes our AUTH.
func (c Config) masked(err error) error {
	if refusal := new(smtp.SMTPError); errors.As(err, &refusal) && c.Password != "" {
		plain := base64.StdEncoding.EncodeToString([]byte("\x00" + c.Username + "\x00" + c.Password))
		refusal.Message = strings.NewReplacer(plain, "***", c.Password, "***").Replace(refusal.Message)
	}
	return err
}
