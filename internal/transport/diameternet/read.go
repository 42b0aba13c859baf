package diameternet

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// serve reads until the connection ends. What breaks the framing is recorded, and ends it (RFC 3588 2.1).
func (c *Conn) serve(ctx context.Context) {
	defer context.AfterFunc(ctx, func() { c.socket.Close() })()
	for suspect := false; ; {
		data, err := c.read()
		if len(data) > 0 && !c.hasEnded() && ctx.Err() == nil {
			suspect = false
			c.pass(link.Packet{Inbound: true, Data: data, Request: c.requestOf(data)})
		}
		switch idle := len(data) == 0 && errors.Is(err, os.ErrDeadlineExceeded); {
		case err == nil:
		case idle && !suspect:
			suspect = true
			c.Send(c.NewRequest(diameter.DeviceWatchdog))
		case idle:
			c.end(false, "the watchdog request was not answered")
			return
		case len(data) > 0:
			c.end(errors.Is(err, io.ErrUnexpectedEOF), "in the middle of a message: "+err.Error())
			return
		default:
			c.end(ctx.Err() == nil, "")
			return
		}
	}
}

// read returns the next message or, with an error, what there is of it.
func (c *Conn) read() ([]byte, error) {
	header := make([]byte, diameter.HeaderSize)
	_ = c.socket.SetReadDeadline(time.Now().Add(watchdogTime)) // a closed socket fails the read
	if _, err := io.ReadFull(c.socket, header[:1]); err != nil {
		return nil, err
	}
	_ = c.socket.SetReadDeadline(time.Now().Add(c.node.Patience))
	data, err := c.fill(header, 1)
	if err != nil {
		return data, err
	}
	length := diameter.Length(header)
	if length < diameter.HeaderSize || length > MaxMessage {
		return header, fmt.Errorf("its length is %d; allowed: %d to %d", length, diameter.HeaderSize, MaxMessage)
	}
	return c.fill(append(header, make([]byte, length-len(header))...), len(header))
}

func (c *Conn) fill(data []byte, have int) ([]byte, error) {
	n, err := io.ReadFull(c.socket, data[have:])
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		err = fmt.Errorf("the rest did not come within %s", c.node.Patience)
	case err != nil:
		err = io.ErrUnexpectedEOF
	}
	return data[:have+n], err
}
