// Package diameter reads and writes the messages of RFC 3588 and of MM10 (3GPP TS 29.140).
// It reads past faults, writes back the bytes that it read, and can write what is wrong.
package diameter

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Sizes and limits.
const (
	HeaderSize = 20
	MaxDepth   = 16   // of groups within groups
	MaxAVPs    = 8192 // in one message, members included
	maxLength  = 1<<24 - 1
)

// Vendor3GPP is the vendor of the application and of its AVPs.
const Vendor3GPP = 10415

// The command codes of the base protocol.
const (
	CapabilitiesExchange = 257
	Accounting           = 271
	DeviceWatchdog       = 280
	DisconnectPeer       = 282
)

// Flags are the command flags.
type Flags byte

// The R, P and E bits.
const (
	Request   Flags = 0x80
	Proxiable Flags = 0x40
	Error     Flags = 0x20
)

// A Type is the short name of a command.
type Type string

// The types.
const (
	CER          Type = "CER"
	CEA          Type = "CEA"
	DWR          Type = "DWR"
	DWA          Type = "DWA"
	DPR          Type = "DPR"
	DPA          Type = "DPA"
	MPR          Type = "MPR"
	MPA          Type = "MPA"
	OtherRequest Type = "request"
	OtherAnswer  Type = "answer"
)

// A Message is a request or an answer.
type Message struct {
	// Type is what Parse took it for.
	Type                 Type
	Version              byte
	Flags                Flags
	Command, Application uint32
	HopByHop, EndToEnd   uint32
	AVPs
	Rest     []byte // what could not be read as AVPs
	Problems []fault.Problem

	length int // if it is to be other than the true one
}

// Length returns the Message Length of a header, of which it needs four octets.
func Length(header []byte) int { return int(binary.BigEndian.Uint32(header) & maxLength) }

// Parse reads all of data as one message. It fails only if that is shorter than a header.
func (d *Dictionary) Parse(data []byte) (*Message, error) {
	if len(data) < HeaderSize {
		return nil, fmt.Errorf("%d octets are too few for a Diameter header", len(data))
	}
	word := func(at int) uint32 { return binary.BigEndian.Uint32(data[at:]) }
	m := &Message{Version: data[0], Flags: Flags(data[4]), Command: word(4) & maxLength, Application: word(8), HopByHop: word(12), EndToEnd: word(16)}
	r := reader{Dictionary: d}
	if m.Version != 1 {
		r.fault(fault.At("version", 0, 1), 0, "the version is %d", m.Version)
	}
	if stated := Length(data); stated != len(data) {
		m.length = stated | 1<<24 // so that a stated 0 is kept too
		r.fault(LengthField(), 1, "the Message Length is %d, but there are %d octets", stated, len(data))
	}
	if m.Flags&0x0F != 0 {
		r.fault(FlagsField(), 4, "reserved command flags are set: 0x%02x", byte(m.Flags))
	}
	m.AVPs, m.Rest = r.avps(data[HeaderSize:], HeaderSize, 0)
	m.Problems, m.Type = r.problems, d.typeOf(m)
	return m, nil
}

// IsRequest goes by the content where that contradicts the R flag.
func (m *Message) IsRequest() bool {
	return !m.Has(ResultCode) && !m.Has(ExperimentalResult) && (m.Flags&Request != 0 || m.Has(TriggerEvent) && m.Has(DestinationRealm))
}

func (d *Dictionary) typeOf(m *Message) Type {
	pair := [2]Type{OtherRequest, OtherAnswer}
	switch {
	case m.Command == CapabilitiesExchange:
		pair = [2]Type{CER, CEA}
	case m.Command == DeviceWatchdog:
		pair = [2]Type{DWR, DWA}
	case m.Command == DisconnectPeer:
		pair = [2]Type{DPR, DPA}
	case m.Command == d.Command, m.Has(TriggerEvent):
		pair = [2]Type{MPR, MPA}
	}
	if m.IsRequest() {
		return pair[0]
	}
	return pair[1]
}

// Result returns the Result-Code, or 0.
func (m *Message) Result() uint32 {
	code, _ := m.First(ResultCode).Number()
	return code
}

// Breach returns the first problem that is not advisory, or nil.
func (m *Message) Breach() *fault.Problem {
	if at := slices.IndexFunc(m.Problems, func(p fault.Problem) bool { return !p.Advisory }); at >= 0 {
		return &m.Problems[at]
	}
	return nil
}

// Fault returns that problem as an error, or nil.
func (m *Message) Fault() error {
	if p := m.Breach(); p != nil {
		return errors.New(Describe(*p))
	}
	return nil
}

// Describe says where a problem of framing lies, and what it is.
func Describe(p fault.Problem) string { return fmt.Sprintf("at offset %d, %s", p.Offset, p.Found) }

// Bytes writes the message.
func (m *Message) Bytes() []byte {
	b := make([]byte, 4, 512)
	for _, word := range []uint32{uint32(m.Flags)<<24 | m.Command&maxLength, m.Application, m.HopByHop, m.EndToEnd} {
		b = binary.BigEndian.AppendUint32(b, word)
	}
	for _, a := range m.AVPs {
		b = a.Append(b)
	}
	b = append(b, m.Rest...)
	putFlagged(b, m.Version, len(b), m.length)
	return b
}

type reader struct {
	*Dictionary
	problems []fault.Problem
	count    int
	quoting  bool // inside a Failed-AVP, whose faults are the other side's
}

func (r *reader) report(field fault.Field, offset int, advisory bool, text string) {
	if !r.quoting {
		r.problems = append(r.problems, fault.New(fault.Malformed, field, offset, "%s", text).AdvisoryIf(advisory))
	}
}

func (r *reader) fault(field fault.Field, offset int, format string, args ...any) {
	r.report(field, offset, false, fmt.Sprintf(format, args...))
}

// avps reads until a length leaves it no way to find the next AVP.
func (r *reader) avps(data []byte, offset, depth int) (all AVPs, rest []byte) {
	for len(data) > 0 {
		if r.count++; r.count > MaxAVPs || depth > MaxDepth {
			r.report(fault.At("AVP", offset, offset+len(data)), offset, true, fmt.Sprintf("groups are nested more than %d deep, or there are more than %d AVPs; the rest is not read", MaxDepth, MaxAVPs))
			break
		}
		a, size := r.avp(data, offset, depth)
		if a == nil {
			break
		}
		all, data, offset = append(all, a), data[size:], offset+size
	}
	return all, data
}

func (r *reader) avp(data []byte, offset, depth int) (*AVP, int) {
	head := 8
	if len(data) > 4 && AVPFlags(data[4])&Vendored != 0 {
		head = 12
	}
	if len(data) < head {
		r.fault(fault.At("AVP", offset, offset+len(data)), offset, "%d octets are too few for an AVP", len(data))
		return nil, 0
	}
	a, length := &AVP{Code: binary.BigEndian.Uint32(data), Flags: AVPFlags(data[4]), Offset: offset}, Length(data[4:])
	if head == 12 {
		a.Vendor = binary.BigEndian.Uint32(data[8:])
	}
	if a.Known = r.identify(a.Code, a.Vendor); length < head || length > len(data) {
		r.fault(fault.At(string(a.Name()), offset, offset+head), offset+5, "%s has the length %d, with a header of %d and %d octets left", a.Name(), length, head, len(data))
		return nil, 0
	}
	a.End = offset + length
	if a.Flags&0x1F != 0 {
		r.report(a.Field(), offset+4, true, fmt.Sprintf("%s has reserved flags set: 0x%02x", a.Name(), byte(a.Flags)))
	}
	if a.Data = data[head:length:length]; a.Known.Format == Grouped {
		quoting := r.quoting
		r.quoting = quoting || a.Name() == FailedAVP
		a.Members, a.Data = r.avps(a.Data, offset+head, depth+1)
		r.quoting = quoting
	}
	end := min(length+-length&3, len(data))
	if padding := data[length:end]; end%4 != 0 || slices.ContainsFunc(padding, func(b byte) bool { return b != 0 }) {
		a.padding = padding
		r.fault(fault.At(string(a.Name()), offset, offset+end), offset+length, "%s is not padded with zeros to four octets", a.Name())
	}
	return a, end
}

// IsRegular reports whether every length and all padding will be written as RFC 3588 has them.
func (m *Message) IsRegular() bool { return m.length == 0 && len(m.Rest) == 0 && m.AVPs.areRegular() }

func (s AVPs) areRegular() bool {
	return !slices.ContainsFunc(s, func(a *AVP) bool {
		return a.length != 0 || a.padding != nil || len(a.Members) > 0 && len(a.Data) > 0 || !a.Members.areRegular()
	})
}
