package sip

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// ErrTooLarge is returned for a message past MaxHeadSize or MaxBodySize.
var ErrTooLarge = errors.New("the SIP message is too large")

// ReadFrame cuts the next message out of a stream (RFC 3261 18.3), skipping keep-alives.
// With an error it returns the bytes that it had read, and the stream cannot be read further.
func ReadFrame(r *bufio.Reader) ([]byte, error) {
	var frame []byte
	for {
		start := len(frame)
		var err error
		if frame, err = appendLine(frame, r); err != nil {
			return bytes.TrimLeft(frame, "\r\n"), err
		}
		blank := len(bytes.TrimRight(frame[start:], "\r\n")) == 0
		switch {
		case start == 0 && blank:
			frame = frame[:0]
		case start == 0:
			if _, err := Parse(frame); err != nil {
				return frame, err
			}
		case blank:
			return appendBody(frame, r)
		}
	}
}

func appendLine(frame []byte, r *bufio.Reader) ([]byte, error) {
	for {
		piece, err := r.ReadSlice('\n')
		frame = append(frame, piece...)
		if len(frame) > MaxHeadSize {
			return frame, fmt.Errorf("%w: its headers pass %d bytes", ErrTooLarge, MaxHeadSize)
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
			return frame, err
		}
	}
}

func appendBody(head []byte, r io.Reader) ([]byte, error) {
	msg, err := Parse(head)
	if err != nil {
		return head, err
	}
	length, _ := msg.Number("Content-Length")
	if length > MaxBodySize {
		return head, fmt.Errorf("%w: its body passes %d bytes", ErrTooLarge, MaxBodySize)
	}
	// The buffer grows with what arrives, not with what Content-Length claims.
	frame := bytes.NewBuffer(head)
	_, err = io.CopyN(frame, r, length)
	return frame.Bytes(), err
}
