// Package smpp reads and writes the PDUs of SMPP 3.4 that carry a WAP push from an MMSC to an SMSC,
// and the segments into which a push is cut. Reading is lenient, and lists what is wrong.
package smpp

import (
	"encoding/binary"
	"fmt"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// Values of the fields that a push needs.
const (
	Version34     = 0x34 // interface_version
	UDHI          = 0x40 // the bit of esm_class that announces a user data header
	CodingBinary  = 0x04 // data_coding
	International = 0x01 // type of number
	ISDN          = 0x01 // numbering plan
)

// A PDU is one protocol data unit. Its Command says which of Bind, Message, ID and Raw it uses.
type PDU struct {
	Command  Command
	Status   Status
	Sequence uint32

	Bind    Bind
	Message Message
	ID      string // of a response: the system_id after a bind, the message_id after a message
	Raw     []byte // the body of any other command
	TLVs    []TLV

	// The rest is set by Parse and ignored by Bytes.
	Fields   []Field // all that could be read, in order
	Problems []fault.Problem
}

// A Bind is the body of a bind request.
type Bind struct {
	SystemID, Password, SystemType string
	Version                        byte
	Range                          Address
}

// An Address is a number with its type and numbering plan.
type Address struct {
	TON, NPI byte
	Value    string
}

// A Message is the body of submit_sm or deliver_sm. A data_sm has only the fields up to DataCoding.
type Message struct {
	ServiceType                              string
	Source, Destination                      Address
	ESMClass, RegisteredDelivery, DataCoding byte

	ProtocolID, Priority, ReplaceIfPresent, DefaultID byte
	Schedule, Validity                                string
	Short                                             []byte // at most 254 bytes
}

// A Field is one parameter as text, under its name in the spec. A password is left out of it.
type Field struct{ Name, Value string }

// Response starts the answer to a request, which is generic_nack for a command that is not known.
func (p *PDU) Response(status Status) *PDU {
	command := p.Command | responseBit
	if !command.IsKnown() {
		command = GenericNack
	}
	return &PDU{Command: command, Status: status, Sequence: p.Sequence}
}

// Bytes writes the PDU. It fails if a value is too long for its length field.
func (p *PDU) Bytes() ([]byte, error) {
	out := make([]byte, headSize)
	for _, s := range p.layout() {
		switch {
		case p.Status != OK && p.Command.IsResponse() && p.ID == "" && len(p.TLVs) == 0: // a refusal has no body
		case s.octet != nil:
			out = append(out, *s.octet)
		case s.text != nil:
			out = append(append(out, *s.text...), 0)
		case len(*s.data) > s.most:
			return nil, fmt.Errorf("%s has %d bytes; at most %d fit", s.name, len(*s.data), s.most)
		default:
			out = append(append(out, byte(len(*s.data))), *s.data...)
		}
	}
	out = append(out, p.Raw...)
	for _, t := range p.TLVs {
		if len(t.Value) > maxTLVSize {
			return nil, fmt.Errorf("%s has %d bytes; at most %d fit", t.Tag, len(t.Value), maxTLVSize)
		}
		out = binary.BigEndian.AppendUint32(out, uint32(t.Tag)<<16|uint32(len(t.Value)))
		out = append(out, t.Value...)
	}
	for i, word := range []uint32{uint32(len(out)), uint32(p.Command), uint32(p.Status), p.Sequence} {
		binary.BigEndian.PutUint32(out[4*i:], word)
	}
	return out, nil
}

// A slot ties a mandatory parameter to where it is kept. One of its pointers is set.
type slot struct {
	name  string
	octet *byte
	text  *string // ends with a NUL, which most counts
	data  *[]byte // follows its length
	most  int
}

func octet(name string, at *byte) slot            { return slot{name: name, octet: at} }
func text(name string, at *string, most int) slot { return slot{name: name, text: at, most: most} }

// layout lists the mandatory parameters of the command, in order (SMPP 3.4 clause 4).
func (p *PDU) layout() []slot {
	b, m := &p.Bind, &p.Message
	login := []slot{text("system_id", &b.SystemID, 16), text("password", &b.Password, 9)}
	switch p.Command {
	case Outbind:
		return login
	case BindTransmitter, BindReceiver, BindTransceiver:
		return append(login, text("system_type", &b.SystemType, 13), octet("interface_version", &b.Version),
			octet("addr_ton", &b.Range.TON), octet("addr_npi", &b.Range.NPI), text("address_range", &b.Range.Value, 41))
	case BindTransmitterResp, BindReceiverResp, BindTransceiverResp:
		return []slot{text("system_id", &p.ID, 16)}
	case SubmitSM, DeliverSM:
		return append(m.route(21), octet("protocol_id", &m.ProtocolID), octet("priority_flag", &m.Priority),
			text("schedule_delivery_time", &m.Schedule, 17), text("validity_period", &m.Validity, 17),
			octet("registered_delivery", &m.RegisteredDelivery), octet("replace_if_present_flag", &m.ReplaceIfPresent),
			octet("data_coding", &m.DataCoding), octet("sm_default_msg_id", &m.DefaultID),
			slot{name: "short_message", data: &m.Short, most: 254})
	case DataSM:
		return append(m.route(65), octet("registered_delivery", &m.RegisteredDelivery), octet("data_coding", &m.DataCoding))
	case SubmitSMResp, DeliverSMResp, DataSMResp:
		return []slot{text("message_id", &p.ID, 65)}
	}
	return nil
}

func (m *Message) route(addressSize int) []slot {
	from, to := &m.Source, &m.Destination
	return []slot{
		text("service_type", &m.ServiceType, 6),
		octet("source_addr_ton", &from.TON), octet("source_addr_npi", &from.NPI), text("source_addr", &from.Value, addressSize),
		octet("dest_addr_ton", &to.TON), octet("dest_addr_npi", &to.NPI), text("destination_addr", &to.Value, addressSize),
		octet("esm_class", &m.ESMClass),
	}
}
