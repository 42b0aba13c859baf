package smpp

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
)

const maxTLVSize = 1<<16 - 1

// A Tag names an optional parameter.
type Tag uint16

// The optional parameters that a push or a bind uses.
const (
	SourcePort       Tag = 0x020A
	DestinationPort  Tag = 0x020B
	SARReference     Tag = 0x020C
	SARTotal         Tag = 0x020E
	SARNumber        Tag = 0x020F
	InterfaceVersion Tag = 0x0210
	MessagePayload   Tag = 0x0424
)

func (t Tag) String() string {
	name, ok := map[Tag]string{
		SourcePort: "source_port", DestinationPort: "destination_port", SARReference: "sar_msg_ref_num",
		SARTotal: "sar_total_segments", SARNumber: "sar_segment_seqnum",
		InterfaceVersion: "sc_interface_version", MessagePayload: "message_payload",
	}[t]
	if ok {
		return name
	}
	return fmt.Sprintf("0x%04X", uint16(t))
}

// size is the length of a numeric parameter, and 0 for any other.
func (t Tag) size() int {
	switch t {
	case SourcePort, DestinationPort, SARReference:
		return 2
	case SARTotal, SARNumber, InterfaceVersion:
		return 1
	}
	return 0
}

// Of returns the parameter with a number as its value.
func (t Tag) Of(n uint16) TLV {
	if t.size() == 1 {
		return TLV{t, []byte{byte(n)}}
	}
	return TLV{t, binary.BigEndian.AppendUint16(nil, n)}
}

// A TLV is one optional parameter.
type TLV struct {
	Tag   Tag
	Value []byte
}

// TLV returns the first optional parameter with the given tag.
func (p *PDU) TLV(tag Tag) (TLV, bool) {
	if i := slices.IndexFunc(p.TLVs, func(t TLV) bool { return t.Tag == tag }); i >= 0 {
		return p.TLVs[i], true
	}
	return TLV{}, false
}

func (t TLV) text() string {
	if size := t.Tag.size(); size > 0 && size == len(t.Value) {
		return strconv.Itoa(int(number(t.Value)))
	}
	return hex.EncodeToString(t.Value)
}

func number(octets []byte) (n uint16) {
	for _, b := range octets {
		n = n<<8 | uint16(b)
	}
	return n
}
