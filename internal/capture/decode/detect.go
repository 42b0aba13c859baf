package decode

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/smpp"
)

// MaxFileSize is the most that a file may hold, and the most that a hex dump may stand for.
const MaxFileSize = 64 << 20

// A Protocol names a kind of message.
type Protocol string

// The protocols that are detected.
const (
	SIP  Protocol = "sip"
	HTTP Protocol = "http"
	WSP  Protocol = "wsp"
	MMS  Protocol = "mms"
	MM3  Protocol = "mm3"
	MM4  Protocol = "mm4"
	MM7  Protocol = "mm7"
	SMPP Protocol = "smpp"
)

// ErrUnknown is returned for a file that holds none of the protocols.
var ErrUnknown = errors.New("no SIP, HTTP, MMS, WSP push, MM4, MM7, Diameter, MSRP, SDP or SMPP message was found")

// ErrCapture is returned, with ErrUnknown, for a pcap or pcapng file.
var ErrCapture = errors.New("this is a packet capture, not one message")

// A File is the one message that a file holds, as it would have crossed the wire.
type File struct {
	Protocol Protocol
	Data     []byte
	Notes    []string // what was undone to get Data; none if Data is the file itself
	// LineEndsLost is set if the line ends in Data were restored, not read.
	LineEndsLost bool
}

// ReadFile detects the message in a file. Its errors name the file.
func ReadFile(path string) (File, error) {
	raw, err := textfile.ReadBytes(path, MaxFileSize)
	if err != nil {
		return File{}, err
	}
	f, err := Detect(raw)
	if err != nil {
		return File{}, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

// Detect finds the message in the bytes of a file, and undoes what saving did to it.
// The bytes of a hex dump are taken as they are.
func Detect(raw []byte) (File, error) {
	if len(raw) > MaxFileSize {
		return File{}, fmt.Errorf("the file is larger than %d MiB", MaxFileSize>>20)
	}
	if p := binaryProtocol(raw); p != "" {
		return File{Protocol: p, Data: raw}, nil
	}
	f := File{Data: raw}
	f.toUTF8()
	if len(bytes.TrimSpace(f.Data)) == 0 {
		return File{}, errors.New("the file is empty")
	}
	f.toLines()
	if f.Protocol = textProtocol(f.Data); f.Protocol == MM7 {
		f.restoreBoundaries()
		return f, nil
	} else if f.Protocol == SDP { // it may have either line end
		return f, nil
	} else if f.Protocol != "" {
		f.endFrame()
		f.restoreCRLF()
		return f, nil
	}
	data, err := readDump(string(f.Data))
	switch {
	case errors.Is(err, errNoDump):
		return File{}, unknown(f.Data)
	case err != nil:
		return File{}, err
	}
	f = File{Protocol: binaryProtocol(data), Data: data, Notes: []string{"read from a hex dump"}}
	if f.Protocol == "" {
		f.Protocol = textProtocol(data)
	}
	if f.Protocol == "" {
		return File{}, fmt.Errorf("in the %d bytes of this hex dump, %w", len(data), unknown(data))
	}
	return f, nil
}

var capture = regexp.MustCompile(`^(?:0a0d0d0a|d4c3b2a1|a1b2c3d4|4d3cb2a1|a1b23c4d)`)

func unknown(data []byte) error {
	start := data[:min(len(data), 16)]
	if capture.MatchString(fmt.Sprintf("%x", start)) {
		return fmt.Errorf("%w: %w", ErrUnknown, ErrCapture)
	}
	if m, err := mm4.Parse(data); err == nil && m.Has("From") && len(m.Headers) > 1 {
		return fmt.Errorf("%w: this mail has no X-Mms- header, is no DSN or MDN, and has no Received header \"with MMS\"", ErrUnknown)
	}
	if isText(start) {
		return fmt.Errorf("%w: it starts with %q", ErrUnknown, start)
	}
	return fmt.Errorf("%w: it starts with the bytes % x", ErrUnknown, start)
}

func binaryProtocol(data []byte) Protocol {
	switch {
	case isDiameter(data):
		return Diameter
	case isSMPP(data):
		return SMPP
	case isPush(data):
		return WSP
	case isPDU(data):
		return MMS
	}
	return ""
}

// isSMPP lets either the command or the length be wrong, but not both.
func isSMPP(data []byte) bool {
	if len(data) < 8 || data[4]&0x7F != 0 || data[5] != 0 {
		return false
	}
	p, _ := smpp.Parse(data)
	frame, err := smpp.ReadFrame(bytes.NewReader(data))
	return p.Command.IsKnown() || err == nil && len(frame) == len(data)
}

func isPush(data []byte) bool {
	push, err := readPush(data)
	return err == nil && strings.HasPrefix(push.ContentType.Media, "0x") ||
		strings.Contains(push.ContentType.Media, "/")
}

// isPDU looks for a type or a version where they belong, allowing for the wrong order.
func isPDU(data []byte) bool {
	if len(data) == 0 || data[0] < byte(mms.Bcc) || data[0] > byte(mms.CancelStatus) {
		return false
	}
	p, _ := mms.Decode(data[:min(len(data), 1024)])
	p.Headers = p.Headers[:min(len(p.Headers), 4)]
	version, hasVersion := mms.MMSVersion.Get(p)
	hasType := p.Type() >= mms.SendReq && p.Type() <= mms.CancelConf
	opensRight := data[0] == byte(mms.MessageType) || data[0] == byte(mms.TransactionID) || data[0] == byte(mms.MMSVersion)
	hasVersion = hasVersion && version.Major() == 1
	return hasType && hasVersion || opensRight && (hasType || hasVersion)
}

var headerFirst = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_.-]*[ \t]*:`)

func textProtocol(data []byte) Protocol {
	if mm7.Is("", data) {
		return MM7
	}
	if msrp.Is(data) {
		return MSRP
	} else if sdp.Is(data) {
		return SDP
	}
	first, _, _ := bytes.Cut(bytes.TrimLeft(data, "\r\n"), []byte("\n"))
	first = bytes.TrimRight(first[:min(len(first), httpmsg.MaxHeadSize)], "\r")
	// A header can end like a request line: "Received: by a with HTTP/1.1".
	if !headerFirst.Match(first) {
		if _, err := sip.Parse(first); err == nil {
			return SIP
		}
		if _, err := httpmsg.Parse(first); err == nil {
			return HTTP
		}
		return ""
	}
	isMMS := func(h mm4.Header) bool { return strings.HasPrefix(strings.ToLower(h.Name), "x-mms-") }
	if m, err := mm4.Parse(data); err == nil && mm3.Is(m) {
		return MM3
	} else if err == nil && slices.ContainsFunc(m.Headers, isMMS) {
		return MM4
	}
	return ""
}
