package httpmsg

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// framing returns what reads the body, or nil if there is none to read (RFC 9112 6.3).
func (r *reader) framing() (func() error, error) {
	m := r.msg
	// RFC 2616 has a coding "identity", which changes nothing.
	coded := slices.ContainsFunc(m.Tokens("Transfer-Encoding"), func(coding string) bool { return coding != "identity" })
	sized := m.Index("Content-Length")
	if coded && sized >= 0 {
		r.problem(fault.Forbidden, m.Field("Content-Length"), m.Headers[sized].Offset, "Content-Length stands beside Transfer-Encoding")
	}
	switch {
	case m.IsChunked():
		return r.chunks, nil
	case coded && m.Method != "":
		return nil, r.lost(m.Field("Transfer-Encoding"), m.Headers[m.Index("Transfer-Encoding")].Offset, "the last transfer coding of a request is not chunked")
	case !coded && sized >= 0:
		return r.sized(m.Headers[sized].Offset)
	case m.Method == "":
		return r.untilClose, nil
	}
	return nil, nil
}

func (r *reader) sized(header int) (func() error, error) {
	text := strings.Join(slices.Compact(r.msg.Tokens("Content-Length")), ", ")
	length, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return nil, r.lost(r.msg.Field("Content-Length"), header, "Content-Length is "+excerpt.Quote(text)+", not one number")
	}
	if length == 0 {
		return nil, nil
	}
	return func() (err error) {
		if r.msg.Body, err = r.take(length); errors.Is(err, io.EOF) {
			r.problem(fault.Wrong, r.msg.Field("Content-Length"), r.msg.BodyOffset, "Content-Length is %d, but the body has %d bytes", length, len(r.msg.Body))
		}
		return err
	}, nil
}

func (r *reader) untilClose() (err error) {
	if r.msg.Body, err = r.take(math.MaxUint64); errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (r *reader) chunks() error {
	more, err := r.chunk()
	for more && err == nil {
		more, err = r.chunk()
	}
	if err == nil {
		r.msg.Trailers, err = r.headers()
	}
	if errors.Is(err, io.EOF) {
		r.problem(fault.Missing, fault.Absent("last chunk"), len(r.raw), "the chunked body is cut short")
	}
	return err
}

// chunk reads one chunk, and reports whether another follows.
func (r *reader) chunk() (bool, error) {
	at := len(r.raw)
	line, err := r.line()
	if err != nil {
		return false, err
	}
	digits, _, _ := strings.Cut(line, ";")
	size, err := strconv.ParseUint(trim(digits), 16, 64)
	if err != nil {
		return false, r.lost(fault.Line("chunk size", r.raw, at), at, excerpt.Quote(line)+" is not the size of a chunk")
	}
	if size == 0 {
		return false, nil
	}
	r.msg.chunked.From = cmp.Or(r.msg.chunked.From, len(r.raw))
	data, err := r.take(size)
	r.msg.chunked.To = len(r.raw)
	if r.msg.Body = append(r.msg.Body, data...); err != nil {
		return false, err
	}
	at = len(r.raw)
	if line, err = r.line(); line != "" {
		return false, r.lost(fault.Line("chunk", r.raw, at), at, "a chunk is longer than its size says")
	}
	return true, err
}
