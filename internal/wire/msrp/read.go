package msrp

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Limits on what is read. A body has none: it comes in pieces.
const (
	MaxHeadSize = 32 << 10
	MaxHeaders  = 128
	PieceSize   = 64 << 10
)

// Errors after which a stream cannot be read further.
var (
	ErrNotMSRP  = errors.New("not an MSRP frame")
	ErrTooLarge = errors.New("the headers of the MSRP frame are too large")
)

// A Piece is a frame, or as much of a large one as is held at a time.
type Piece struct {
	// Frame has this piece of the body. Only the final piece has the flag.
	Frame
	Skipped int64 // bytes of the body in earlier pieces
	Final   bool
	// Head and Tail are the bytes before and behind the whole body, as they were on the wire.
	Head, Tail []byte
}

// A Reader cuts a stream into frames.
type Reader struct {
	source *bufio.Reader
	open   *Piece // the latest piece, if its frame goes on
}

// NewReader returns a reader of the stream.
func NewReader(source io.Reader) *Reader { return &Reader{source: bufio.NewReaderSize(source, 16<<10)} }

// Wait blocks until Next has something to read. Only between frames may a stream rest.
func (r *Reader) Wait() error {
	if r.open != nil {
		return nil
	}
	_, err := r.source.Peek(1)
	return err
}

// Next returns the next piece. With an error it returns what it had read as a final piece.
func (r *Reader) Next() (*Piece, error) {
	p := &Piece{}
	if open := r.open; open != nil {
		*p, r.open = *open, nil
		p.Skipped += int64(len(open.Body))
	} else if hasBody, err := r.readHead(p); !hasBody {
		p.Final = true
		return p, err
	}
	err := r.readBody(p)
	if p.Final = p.Flag != 0 || err != nil; !p.Final {
		open := *p
		r.open = &open
	}
	return p, err
}

var startLine = regexp.MustCompile(`^MSRP +(\S+) +(?:(\d{3})(?: (.*))?|([A-Za-z]+) *)$`)

// Is reports whether data starts with the first line of a frame.
func Is(data []byte) bool {
	line, _, _ := bytes.Cut(data[:min(len(data), 1024)], []byte("\n"))
	return startLine.Match(bytes.TrimSuffix(line, []byte("\r")))
}

func (r *Reader) readHead(p *Piece) (hasBody bool, err error) {
	for {
		offset := len(p.Head)
		raw, err := r.peekLine()
		if offset > 0 && Is(raw) {
			return false, nil // the next frame has begun
		}
		line, err := r.takeLine(p, raw, err)
		switch {
		case offset == 0 && len(p.Head) > 0 && !p.readStart(line):
			return false, errors.Join(ErrNotMSRP, err)
		case offset > 0 && strings.HasPrefix(line, "--"):
			p.readEnd(line, offset)
			p.Head, p.Tail = p.Head[:offset:offset], p.Head[offset:]
			return false, err
		case offset > 0 && line != "":
			p.readHeader(line, offset)
		case offset > 0 && err == nil:
			p.BodyOffset = len(p.Head)
			return true, nil
		}
		if err == nil && len(p.Headers) > MaxHeaders {
			err = ErrTooLarge
		}
		if err != nil {
			return false, err
		}
	}
}

// peekLine returns the next line without waiting for anything behind it.
func (r *Reader) peekLine() ([]byte, error) {
	for n := 1; ; n = r.source.Buffered() + 1 {
		_, err := r.source.Peek(n)
		seen, _ := r.source.Peek(r.source.Buffered())
		if end := bytes.IndexByte(seen, '\n'); end >= 0 {
			return seen[:end+1], nil
		}
		if err != nil {
			return seen, err
		}
	}
}

func (r *Reader) takeLine(p *Piece, raw []byte, err error) (string, error) {
	if errors.Is(err, bufio.ErrBufferFull) || len(p.Head)+len(raw) > MaxHeadSize {
		err = ErrTooLarge
	}
	p.Head = append(p.Head, raw...)
	line, proper := strings.CutSuffix(string(raw), "\r\n")
	if !proper && err == nil {
		p.problem(fault.Malformed, fault.Line("line end", p.Head, len(p.Head)-1), len(p.Head)-1, "a line ends in LF, not CRLF")
	}
	_, _ = r.source.Discard(len(raw)) // it is buffered
	return strings.TrimRight(line, "\r\n"), err
}

func (f *Frame) problem(kind fault.Kind, field fault.Field, offset int, format string, args ...any) {
	f.problems = append(f.problems, fault.New(kind, field, offset, format, args...))
}

func (f *Frame) readStart(line string) bool {
	m := startLine.FindStringSubmatch(line)
	if m == nil {
		return false
	}
	f.startEnd = len(line)
	f.ID, f.Comment, f.Method = m[1], m[3], strings.ToUpper(m[4])
	if f.Status, _ = strconv.Atoi(m[2]); strings.TrimSuffix(line, " ") != strings.TrimSuffix(f.StartLine(), " ") {
		f.problem(fault.Malformed, f.StartField(), 0, "the first line is not written as %q", f.StartLine())
	}
	return true
}

func (f *Frame) readHeader(line string, offset int) {
	name, value, found := strings.Cut(line, ":")
	switch {
	case !found || name == "" || strings.ContainsAny(name, " \t"):
		f.problem(fault.Malformed, fault.At("header line", offset, offset+len(line)), offset, "%.60q is not a header, and MSRP folds no lines", line)
		return
	case value != "" && value[0] != ' ':
		f.problem(fault.Malformed, fault.At(name, offset, offset+len(line)), offset, "%s lacks the space after its colon", name)
	}
	f.Headers = append(f.Headers, Header{name, strings.TrimSpace(value), offset, offset + len(line)})
}

func (f *Frame) readEnd(line string, offset int) {
	f.endLine = fault.Span{From: offset, To: offset + len(line)}
	flag, fits := strings.CutPrefix(line, dashes+f.ID)
	if f.Flag = Last; fits && len(flag) == 1 && isFlag(flag[0]) {
		f.Flag = Flag(flag[0])
	} else {
		f.problem(fault.Malformed, f.EndField(), offset, "the end line %.60q is not %s%s and a flag", line, dashes, f.ID)
	}
}

func isFlag(b byte) bool { return Flag(b) == More || Flag(b) == Last || Flag(b) == Aborted }

// readBody reads up to the end line, or until it has a piece. It holds back what may be the start of that line.
func (r *Reader) readBody(p *Piece) error {
	marker := []byte("\r\n" + dashes + p.ID)
	p.Body = []byte{}
	for need := 1; len(p.Body) < PieceSize; {
		_, err := r.source.Peek(need)
		seen, _ := r.source.Peek(r.source.Buffered())
		at, length := findEnd(seen, marker)
		bare := p.Skipped == 0 && len(p.Body) == 0
		if start, n := findEnd(seen[:min(len(seen), len(marker)+1)], marker[2:]); bare && start == 0 {
			if at, length = 0, n; n > 0 {
				p.problem(fault.Malformed, fault.At("end line", p.BodyOffset, p.BodyOffset+n-len("\r\n")), p.BodyOffset, "no CRLF stands between the body and the end line")
			}
		}
		if length == 0 && err != nil {
			at = len(seen)
		}
		p.Body = append(p.Body, seen[:at]...)
		if length > 0 {
			p.Tail, p.Flag = bytes.Clone(seen[at:at+length]), Flag(seen[at+length-3])
		}
		_, _ = r.source.Discard(at + length) // it is buffered
		if length > 0 {
			return nil
		} else if err != nil {
			return err
		}
		need = len(seen) - at + 1
	}
	return nil
}

// findEnd returns where the end line starts, and its length. With length 0, all before that place is body.
func findEnd(data, marker []byte) (at, length int) {
	for {
		i := bytes.Index(data[at:], marker)
		if i < 0 {
			break
		}
		at += i
		switch rest := data[at+len(marker):]; {
		case len(rest) < 3:
			return at, 0
		case isFlag(rest[0]) && rest[1] == '\r' && rest[2] == '\n':
			return at, len(marker) + 3
		}
		at++
	}
	for at = max(at, len(data)-len(marker)); at < len(data) && !bytes.HasPrefix(marker, data[at:]); {
		at++
	}
	return at, 0
}
