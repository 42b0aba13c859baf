package decode

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"

	"github.com/mmspec/mmspec/internal/support/textfile"
)

// MaxFileSize is the most that a file may hold, and the most that a hex dump may stand for.
const MaxFileSize = 64 << 20

// ErrUnknown is returned for a file that holds none of the protocols.
var ErrUnknown = errors.New("no known message was found")

// ErrCapture is returned, with ErrUnknown, for a pcap or pcapng file.
var ErrCapture = errors.New("this is a packet capture, not one message")

// A File is the one message that a file holds, as it would have crossed the wire.
type File struct {
	Protocol Protocol
	Data     []byte
	Notes    []string // what was undone to get Data; none if Data is the file itself
	// LineEndsLost is set if the line ends in Data were restored, not read.
	LineEndsLost bool

	decoder Decoder
}

// ReadFile detects the message in a file. Its errors name the file.
func (d Decoder) ReadFile(path string) (File, error) {
	raw, err := textfile.ReadBytes(path, MaxFileSize)
	if err != nil {
		return File{}, err
	}
	f, err := d.Detect(raw)
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

// Detect finds the message in the bytes of a file, and undoes what saving did to it.
// The bytes of a hex dump are taken as they are.
func (d Decoder) Detect(raw []byte) (File, error) {
	if len(raw) > MaxFileSize {
		return File{}, fmt.Errorf("the file is larger than %d MiB", MaxFileSize>>20)
	}
	f := d.File(d.binary(raw).Protocol, raw)
	if f.Protocol != "" {
		return f, nil
	}
	f.toUTF8()
	if len(bytes.TrimSpace(f.Data)) == 0 {
		return File{}, errors.New("the file is empty")
	}
	f.toLines()
	format := d.text(f.Data)
	if format.Protocol == "" {
		return d.detectInDump(f.Data)
	}
	f.Protocol = format.Protocol
	if format.Mend != nil {
		format.Mend(&f)
	}
	return f, nil
}

func (d Decoder) detectInDump(text []byte) (File, error) {
	data, err := readDump(string(text))
	switch {
	case errors.Is(err, errNoDump):
		return File{}, d.unknown(text)
	case err != nil:
		return File{}, err
	}
	f := d.File(cmp.Or(d.binary(data).Protocol, d.text(data).Protocol), data)
	if f.Protocol == "" {
		return File{}, fmt.Errorf("in the %d bytes of this hex dump, %w", len(data), d.unknown(data))
	}
	f.Notes = []string{"read from a hex dump"}
	return f, nil
}

var capture = regexp.MustCompile(`^(?:0a0d0d0a|d4c3b2a1|a1b2c3d4|4d3cb2a1|a1b23c4d)`)

func (d Decoder) unknown(data []byte) error {
	start := data[:min(len(data), 16)]
	if capture.MatchString(fmt.Sprintf("%x", start)) {
		return fmt.Errorf("%w: %w", ErrUnknown, ErrCapture)
	}
	for _, format := range d {
		if format.Hint != nil && format.Hint(data) != "" {
			return fmt.Errorf("%w: %s", ErrUnknown, format.Hint(data))
		}
	}
	if IsText(start) {
		return fmt.Errorf("%w: it starts with %q; known are %s", ErrUnknown, start, d.titles())
	}
	return fmt.Errorf("%w: it starts with the bytes % x; known are %s", ErrUnknown, start, d.titles())
}

var headerFirst = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_.-]*[ \t]*:`)

// maxStartLine is how much of a first line is looked at.
const maxStartLine = 64 << 10

// StartLine returns the first line of a text, or nil if that is a header.
// A header can end like a request line: "Received: by a with HTTP/1.1".
func StartLine(data []byte) []byte {
	first, _, _ := bytes.Cut(bytes.TrimLeft(data, "\r\n"), []byte("\n"))
	first = bytes.TrimRight(first[:min(len(first), maxStartLine)], "\r")
	if headerFirst.Match(first) {
		return nil
	}
	return first
}
