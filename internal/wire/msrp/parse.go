package msrp

import (
	"bufio"
	"bytes"
	"errors"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Parse reads the first frame of data. It fails only when the first line shows that data is not MSRP;
// every other fault is read past and left for Lint to report.
func Parse(data []byte) (*Frame, error) {
	f, _, err := Cut(data)
	return f, err
}

// Cut is Parse, and also returns what follows the frame.
func Cut(data []byte) (f *Frame, rest []byte, err error) {
	r := &Reader{source: bufio.NewReaderSize(bytes.NewReader(data), min(len(data)+256, 16<<10))}
	for size := 0; ; {
		p, err := r.Next()
		if p.ID == "" {
			return nil, nil, ErrNotMSRP
		}
		if size += len(p.Body); !p.Final {
			continue
		}
		if errors.Is(err, ErrTooLarge) {
			p.problem(fault.Forbidden, fault.At("headers", 0, len(p.Head)), len(p.Head), "%v", err)
		}
		if end := p.BodyOffset + size; p.Body != nil {
			p.Body = data[p.BodyOffset:end:end]
			tail := end + len(p.Tail) - len("\r\n")
			p.endLine = fault.Span{From: tail - len(bytes.TrimSpace(p.Tail)), To: tail}
		}
		return &p.Frame, data[len(p.Head)+size+len(p.Tail):], nil
	}
}
