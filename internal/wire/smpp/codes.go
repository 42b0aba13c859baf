package smpp

import "fmt"

// A Command is a command_id.
type Command uint32

const responseBit Command = 1 << 31

// The commands whose bodies are read and written.
const (
	BindReceiver    Command = 0x001
	BindTransmitter Command = 0x002
	SubmitSM        Command = 0x004
	DeliverSM       Command = 0x005
	Unbind          Command = 0x006
	BindTransceiver Command = 0x009
	Outbind         Command = 0x00B
	EnquireLink     Command = 0x015
	DataSM          Command = 0x103

	GenericNack         = responseBit
	BindReceiverResp    = responseBit | BindReceiver
	BindTransmitterResp = responseBit | BindTransmitter
	SubmitSMResp        = responseBit | SubmitSM
	DeliverSMResp       = responseBit | DeliverSM
	UnbindResp          = responseBit | Unbind
	BindTransceiverResp = responseBit | BindTransceiver
	EnquireLinkResp     = responseBit | EnquireLink
	DataSMResp          = responseBit | DataSM
)

// IsResponse reports whether the command answers another.
func (c Command) IsResponse() bool { return c&responseBit != 0 }

// IsBind reports whether the command asks for any kind of bind.
func (c Command) IsBind() bool {
	return c == BindReceiver || c == BindTransmitter || c == BindTransceiver
}

// IsKnown reports whether SMPP 3.4 defines the command.
func (c Command) IsKnown() bool { return c.name() != "" }

func (c Command) String() string {
	if c.IsKnown() {
		return c.name()
	}
	return fmt.Sprintf("0x%08X", uint32(c))
}

func (c Command) name() string {
	if name, ok := map[Command]string{GenericNack: "generic_nack", Outbind: "outbind", 0x102: "alert_notification"}[c]; ok {
		return name
	}
	name := map[Command]string{
		BindReceiver: "bind_receiver", BindTransmitter: "bind_transmitter", BindTransceiver: "bind_transceiver",
		SubmitSM: "submit_sm", DeliverSM: "deliver_sm", DataSM: "data_sm", Unbind: "unbind", EnquireLink: "enquire_link",
		0x003: "query_sm", 0x007: "replace_sm", 0x008: "cancel_sm", 0x021: "submit_multi",
	}[c&^responseBit]
	if name != "" && c.IsResponse() {
		return name + "_resp"
	}
	return name
}

// A Status is a command_status.
type Status uint32

// The statuses that a simulated SMSC answers with.
const (
	OK                   Status = 0x00
	InvalidMessageLength Status = 0x01
	InvalidCommandLength Status = 0x02
	InvalidCommand       Status = 0x03
	InvalidBindStatus    Status = 0x04
	AlreadyBound         Status = 0x05
	SystemError          Status = 0x08
	InvalidDestination   Status = 0x0B
	BindFailed           Status = 0x0D
	InvalidPassword      Status = 0x0E
	InvalidSystemID      Status = 0x0F
	Throttled            Status = 0x58
)

func (s Status) String() string {
	name, ok := map[Status]string{
		OK: "OK", InvalidMessageLength: "INVMSGLEN", InvalidCommandLength: "INVCMDLEN", InvalidCommand: "INVCMDID",
		InvalidBindStatus: "INVBNDSTS", AlreadyBound: "ALYBND", SystemError: "SYSERR", InvalidDestination: "INVDSTADR",
		BindFailed: "BINDFAIL", InvalidPassword: "INVPASWD", InvalidSystemID: "INVSYSID", Throttled: "THROTTLED",
	}[s]
	if ok {
		return "ESME_R" + name
	}
	return fmt.Sprintf("0x%08X", uint32(s))
}
