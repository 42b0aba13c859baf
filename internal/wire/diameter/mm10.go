package diameter

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

// The result codes of RFC 3588 7.1 that MM10 and its base protocol need.
const (
	Success                = 2001
	LimitedSuccess         = 2002
	CommandUnsupported     = 3001
	ApplicationUnsupported = 3007
	AVPUnsupported         = 5001
	AuthorizationRejected  = 5003
	InvalidAVPValue        = 5004
	MissingAVP             = 5005
	AVPOccursTooOften      = 5009
	NoCommonApplication    = 5010
	UnsupportedVersion     = 5011
	InvalidAVPLength       = 5014
)

// IsBaseResult reports whether RFC 3588 defines a result code.
func IsBaseResult(code uint32) bool {
	return code%1000 >= 1 && code%1000 <= map[uint32]uint32{1: 1, 2: 2, 3: 10, 4: 3, 5: 17}[code/1000]
}

// A Trigger is a value of Trigger-Event.
type Trigger uint32

// The trigger events.
const (
	MM1Profile Trigger = iota
	MM1Address
	MM1Delivery
	MM7Profile
	MM7Address
)

// An Origin is a value of Originating-Interface.
type Origin uint32

// The interfaces.
const (
	FromMM1 Origin = iota
	FromMM3
	FromMM4
	FromMM7
)

// Trigger returns the Trigger-Event of an MPR, if it has a valid one.
func (m *Message) Trigger() (Trigger, bool) {
	n, ok := m.First(TriggerEvent).Number()
	return Trigger(n), ok && Trigger(n) <= MM7Address
}

// A Recipient is the value of a Recipient-Address or a Routeing-Address, taken apart.
type Recipient struct {
	Field   string // To, Cc, Bcc or empty
	Address string
}

var recipientType = regexp.MustCompile(`^(?i:(To)|(Cc)|(Bcc)):`)

// ParseRecipient takes the type in any letter case, and drops white space after it.
func ParseRecipient(text string) Recipient {
	m := recipientType.FindStringSubmatch(text)
	if m == nil {
		return Recipient{Address: text}
	}
	at := slices.IndexFunc(m[1:], func(group string) bool { return group != "" })
	return Recipient{[]string{"To", "Cc", "Bcc"}[at], strings.TrimLeft(text[len(m[0]):], " \t")}
}

// Addresses returns all that name a party to the MM, with the served user first.
func (m *Message) Addresses() []string {
	var all []string
	for _, name := range []Name{MSISDN, RecipientAddress, SenderAddress} {
		for _, a := range m.Deep().All(name) {
			all = append(all, ParseRecipient(a.Value()).Address)
		}
	}
	return all
}

// An Interrogation is what a relay tells the MSCF of an MM. What is empty is left out.
type Interrogation struct {
	Trigger                     Trigger
	Origin                      Origin
	MSISDN, VASPID, VASID, IMSI string
	ServiceKey, Sender          string
	Recipients                  []Recipient

	DeliveryReport, ReadReply, Hidden bool
}

// Interrogate returns the AVPs of an MPR that follow those of the base protocol.
func (d *Dictionary) Interrogate(i Interrogation, at time.Time) AVPs {
	text := func(s AVPs, name Name, value string) AVPs {
		if value == "" {
			return s
		}
		return append(s, d.Text(name, value))
	}
	user := text(text(text(nil, MSISDN, i.MSISDN), VASPID, i.VASPID), VASID, i.VASID)
	s := AVPs{d.Text(EventTimestamp, at.Format(time.RFC3339)), d.Number(TriggerEvent, uint32(i.Trigger)), d.Group(ServedUser, user...)}
	s = text(text(s, d.IMSI(), i.IMSI), SenderAddress, i.Sender)
	for n, r := range i.Recipients {
		s = append(s, d.Group(InitialRecipient, d.Number(SequenceNumber, uint32(n+1)), d.Text(RecipientAddress, r.Field+":"+r.Address)))
	}
	s = text(append(s, d.Number(Interface, uint32(i.Origin))), ServiceKey, i.ServiceKey)
	for n, asked := range []bool{i.DeliveryReport, i.ReadReply, i.Hidden} {
		if asked {
			s = append(s, d.Number(Wishes()[n], 1))
		}
	}
	return s
}

// Wishes lists the AVPs for what a sender can ask for. Each is 0 if it is absent.
func Wishes() []Name { return []Name{DeliveryReport, ReadReply, SenderVisibility} }

// ApplicationID returns the Vendor-Specific-Application-Id of MM10.
func (d *Dictionary) ApplicationID() *AVP {
	return d.Group(VendorApplication, d.Number(VendorID, Vendor3GPP), d.Number(AuthApplicationID, d.Application))
}

// Refuse returns the result code and the Failed-AVP's content for an MPR that breaks its grammar, or 0.
func (d *Dictionary) Refuse(m *Message) (uint32, *AVP) {
	for _, a := range m.Deep() {
		_, fourOctets := a.Number()
		switch format := a.Known.Format; {
		case a.Known.Name == "" && a.Flags&Mandatory != 0:
			return AVPUnsupported, a
		case !fourOctets && (format == Unsigned32 || format == Enumerated || format == Time):
			return InvalidAVPLength, a
		case !a.InRange():
			return InvalidAVPValue, a
		}
	}
	once := []Name{SessionID, VendorApplication, AuthSessionState, OriginHost, OriginRealm, DestinationHost, DestinationRealm,
		EventTimestamp, TriggerEvent, ServedUser, Interface}
	for _, name := range append(slices.Clip(once), InitialRecipient) {
		if example := d.Group(name); !m.Has(name) {
			if example.Known.Format != Grouped {
				example.Data = make([]byte, 4)
			}
			return MissingAVP, example
		}
	}
	for _, name := range slices.Concat(once, Wishes(), []Name{d.IMSI(), SenderAddress, ServiceKey}) {
		if all := m.All(name); len(all) > 1 {
			return AVPOccursTooOften, all[1]
		}
	}
	return 0, nil
}
