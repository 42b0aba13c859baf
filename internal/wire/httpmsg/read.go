package httpmsg

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Limits on what is read. The lines that frame chunks count as body.
const (
	MaxHeadSize = 64 << 10
	MaxBodySize = 32 << 20
)

// Errors of reading.
var (
	ErrNotHTTP  = errors.New("not an HTTP message")
	ErrTooLarge = errors.New("the HTTP message is too large")
	ErrFraming  = errors.New("the end of the HTTP message cannot be found")
)

// Options tell a reader what the message itself cannot.
type Options struct {
	// Answers is the method of the request that a response answers: an answer to HEAD has no body.
	Answers string
	// Continue is called before the body is read, if the request waits for 100 Continue.
	Continue func() error
}

// Parse reads one message. It fails only when the first line shows that data is not HTTP;
// every other fault is read past and listed in Problems. The message shares memory with data.
func Parse(data []byte) (*Message, error) { return Options{}.Parse(data) }

// Parse is like the function Parse, with these options.
func (o Options) Parse(data []byte) (*Message, error) {
	r := reader{whole: slices.Clip(data), msg: &Message{}}
	err := r.message(Options{Answers: o.Answers})
	if !r.started {
		return nil, fmt.Errorf("%w: it starts with %s", ErrNotHTTP, excerpt.Quote(string(firstLine(data))))
	}
	rest := data[len(r.raw):]
	switch {
	case errors.Is(err, ErrFraming) && len(r.msg.Body) == 0:
		r.msg.Body = data[r.msg.BodyOffset:]
	case errors.Is(err, ErrTooLarge):
		r.problem(fault.Forbidden, fault.At("message", 0, len(data)), len(r.raw), "%v", err)
	case err == nil && len(bytes.Trim(rest, "\r\n")) > 0:
		r.problem(fault.Forbidden, fault.At("bytes after the message", len(r.raw), len(data)), len(r.raw), "%d bytes follow the end of the message", len(rest))
	}
	return r.msg, nil
}

// ReadFrame cuts the next message out of a stream; a 1xx response is a message of its own.
// With an error it returns the bytes that it had read, and the stream cannot be read further.
// The error is io.EOF only if the stream ended between two messages.
func ReadFrame(in *bufio.Reader, o Options) ([]byte, error) {
	r := reader{in: in, msg: &Message{}}
	err := r.message(o)
	if len(bytes.Trim(r.raw[:min(len(r.raw), MaxHeadSize)], "\r\n")) == 0 {
		return nil, err
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return bytes.TrimLeft(r.raw, "\r\n"), err
}

// A reader serves both Parse and ReadFrame, so that they agree on where a message ends.
type reader struct {
	in      *bufio.Reader // nil if all is there already
	whole   []byte        // which raw is then the start of
	raw     []byte        // all that was read
	limit   int           // of len(raw)
	msg     *Message
	started bool // the first line is that of HTTP
	bareLF  bool
}

func (r *reader) message(o Options) error {
	r.limit = MaxHeadSize
	err := r.head()
	r.msg.BodyOffset = len(r.raw)
	if err != nil || r.msg.hasNoBody() || r.msg.Method == "" && o.Answers == "HEAD" {
		return err
	}
	r.limit = len(r.raw) + MaxBodySize
	read, err := r.framing()
	if read == nil {
		return err
	}
	// An HTTP/1.0 client cannot understand the answer (RFC 9110 10.1.1).
	if o.Continue != nil && r.msg.Version != "HTTP/1.0" && slices.Contains(r.msg.Tokens("Expect"), "100-continue") {
		if err := o.Continue(); err != nil {
			return err
		}
	}
	return read()
}

// line returns the next line without its end. With an error it returns what there was of it.
func (r *reader) line() (string, error) {
	start := len(r.raw)
	err := bufio.ErrBufferFull
	for errors.Is(err, bufio.ErrBufferFull) {
		if err = r.readLine(); len(r.raw) > r.limit {
			return "", r.tooLarge()
		}
	}
	line, lf := bytes.CutSuffix(r.raw[start:], []byte("\n"))
	line, cr := bytes.CutSuffix(line, []byte("\r"))
	if lf && !cr && !r.bareLF {
		r.bareLF = true
		r.problem(fault.Malformed, fault.Line("line end", r.raw, start), len(r.raw)-1, "a line ends with LF, not CRLF")
	}
	return string(line), err
}

// take returns up to n bytes. The buffer grows with what arrives, not with what a length claims.
func (r *reader) take(n uint64) ([]byte, error) {
	start := len(r.raw)
	err := r.read(int(min(n, uint64(r.limit-start+1))))
	if len(r.raw) > r.limit {
		err = r.tooLarge()
	}
	return slices.Clip(r.raw[start:]), err
}

// read adds n bytes to raw.
func (r *reader) read(n int) error {
	if r.in != nil {
		buffer := bytes.NewBuffer(r.raw)
		_, err := io.CopyN(buffer, r.in, int64(n))
		r.raw = buffer.Bytes()
		return err
	}
	end := len(r.raw) + n
	if r.raw = r.whole[:min(end, len(r.whole))]; end > len(r.whole) {
		return io.EOF
	}
	return nil
}

// readLine adds a line to raw, or a piece of one.
func (r *reader) readLine() error {
	if r.in != nil {
		piece, err := r.in.ReadSlice('\n')
		r.raw = append(r.raw, piece...)
		return err
	}
	room := r.limit - len(r.raw) + 1
	if end := bytes.IndexByte(r.whole[len(r.raw):], '\n'); end >= 0 {
		room = min(room, end+1)
	}
	return r.read(room)
}

func (r *reader) tooLarge() error {
	if r.limit == MaxHeadSize {
		return fmt.Errorf("%w: its headers pass %d bytes", ErrTooLarge, MaxHeadSize)
	}
	return fmt.Errorf("%w: its body passes %d bytes", ErrTooLarge, MaxBodySize)
}

func (r *reader) problem(kind fault.Kind, field fault.Field, offset int, format string, args ...any) {
	r.msg.Problems = append(r.msg.Problems, fault.New(kind, field, offset, format, args...))
}

// lost lists a problem after which the end of the message is unknown.
func (r *reader) lost(field fault.Field, offset int, text string) error {
	r.problem(fault.Malformed, field, offset, "%s", text)
	return fmt.Errorf("%w: %s", ErrFraming, text)
}

func firstLine(data []byte) []byte {
	line, _, _ := bytes.Cut(bytes.TrimLeft(data, "\r\n"), []byte("\n"))
	return bytes.TrimRight(line, "\r")
}
