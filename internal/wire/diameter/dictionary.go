package diameter

import (
	"fmt"
	"maps"
	"slices"
)

// A Name is what a dictionary calls an AVP.
type Name string

// The AVPs of RFC 3588 that MM10 uses or forbids.
const (
	SessionID             Name = "Session-Id"
	OriginHost            Name = "Origin-Host"
	OriginRealm           Name = "Origin-Realm"
	DestinationHost       Name = "Destination-Host"
	DestinationRealm      Name = "Destination-Realm"
	HostIPAddress         Name = "Host-IP-Address"
	VendorID              Name = "Vendor-Id"
	ProductName           Name = "Product-Name"
	SupportedVendorID     Name = "Supported-Vendor-Id"
	AuthApplicationID     Name = "Auth-Application-Id"
	VendorApplication     Name = "Vendor-Specific-Application-Id"
	AuthSessionState      Name = "Auth-Session-State"
	AuthorizationLifetime Name = "Authorization-Lifetime"
	SessionTimeout        Name = "Session-Timeout"
	EventTimestamp        Name = "Event-Timestamp"
	ResultCode            Name = "Result-Code"
	ExperimentalResult    Name = "Experimental-Result"
	FailedAVP             Name = "Failed-AVP"
	DisconnectCause       Name = "Disconnect-Cause"
	ProxyInfo             Name = "Proxy-Info"
)

// The AVPs of TS 29.140, table 6.3.1. The draft has ServedUserIMSI in place of IMSI.
const (
	ServedUser       Name = "Served-User-Identity"
	MSISDN           Name = "MSISDN"
	VASPID           Name = "VASP-ID"
	VASID            Name = "VAS-ID"
	TriggerEvent     Name = "Trigger-Event"
	IMSI             Name = "3GPP-IMSI"
	ServedUserIMSI   Name = "Served-User-IMSI"
	SenderAddress    Name = "Sender-Address"
	InitialRecipient Name = "Initial-Recipient-Address"
	ResultRecipient  Name = "Result-Recipient-Address"
	SequenceNumber   Name = "Sequence-Number"
	RecipientAddress Name = "Recipient-Address"
	RouteingAddress  Name = "Routeing-Address"
	Interface        Name = "Originating-Interface"
	DeliveryReport   Name = "Delivery-Report"
	ReadReply        Name = "Read-Reply"
	SenderVisibility Name = "Sender-Visibility"
	ServiceKey       Name = "Service-Key"
	Billing          Name = "Billing-Information"
	Status           Name = "Status"
	StatusCode       Name = "Status-Code"
	StatusText       Name = "Status-Text"
)

// A Format is the type of an AVP's data.
type Format int

// The formats. An AVP that no dictionary has holds Octets.
const (
	Octets Format = iota
	UTF8
	Identity
	Unsigned32
	Enumerated
	Time
	Address
	Grouped
	TBCD // an OctetString of digits
)

// A Definition is one entry of a dictionary.
type Definition struct {
	Name   Name
	Code   uint32
	Format Format
	Flags  AVPFlags // those that must be set
	Values uint32   // how many an Enumerated has, from 0; 0 if they are not checked
}

// A Dictionary has the codes of one deployment of MM10.
type Dictionary struct {
	Application, Command uint32
	Draft                bool

	definitions []Definition
}

// Published returns the codes that 3GPP has assigned.
func Published() *Dictionary {
	const m, vm = Mandatory, Vendored | Mandatory
	return &Dictionary{Application: 16777226, Command: 311, definitions: []Definition{
		{SessionID, 263, UTF8, m, 0}, {OriginHost, 264, Identity, m, 0}, {OriginRealm, 296, Identity, m, 0},
		{DestinationHost, 293, Identity, m, 0}, {DestinationRealm, 283, Identity, m, 0}, {HostIPAddress, 257, Address, m, 0},
		{VendorID, 266, Unsigned32, m, 0}, {ProductName, 269, UTF8, 0, 0}, {SupportedVendorID, 265, Unsigned32, m, 0},
		{AuthApplicationID, 258, Unsigned32, m, 0}, {VendorApplication, 260, Grouped, m, 0}, {AuthSessionState, 277, Enumerated, m, 2},
		{AuthorizationLifetime, 291, Unsigned32, m, 0}, {SessionTimeout, 27, Unsigned32, m, 0}, {EventTimestamp, 55, Time, m, 0},
		{ResultCode, 268, Unsigned32, m, 0}, {ExperimentalResult, 297, Grouped, m, 0}, {"Experimental-Result-Code", 298, Unsigned32, m, 0},
		{FailedAVP, 279, Grouped, m, 0}, {DisconnectCause, 273, Enumerated, m, 3}, {ProxyInfo, 284, Grouped, m, 0},
		{"Proxy-Host", 280, Identity, m, 0}, {"Proxy-State", 33, Octets, m, 0}, {"Route-Record", 282, Identity, m, 0},
		{"User-Name", 1, UTF8, m, 0}, {"Origin-State-Id", 278, Unsigned32, m, 0}, {"Firmware-Revision", 267, Unsigned32, 0, 0},
		{"Inband-Security-Id", 299, Unsigned32, m, 0}, {"Acct-Application-Id", 259, Unsigned32, m, 0},
		{"Error-Message", 281, UTF8, 0, 0}, {"Error-Reporting-Host", 294, Identity, 0, 0},
		{"Accounting-Record-Type", 480, Enumerated, m, 0}, {"Accounting-Record-Number", 485, Unsigned32, m, 0},
		{"Accounting-Realtime-Required", 483, Enumerated, m, 0}, {"Accounting-Session-Id", 44, Octets, m, 0},
		{"Accounting-Sub-Session-Id", 287, Octets, m, 0}, {"Acct-Interim-Interval", 85, Unsigned32, m, 0}, {"Acct-Multi-Session-Id", 50, UTF8, m, 0},

		{ServedUser, 1100, Grouped, vm, 0}, {MSISDN, publishedMSISDN, TBCD, vm, 0}, {VASPID, 1101, UTF8, vm, 0}, {VASID, 1102, UTF8, vm, 0},
		{TriggerEvent, 1103, Enumerated, vm, 5}, {IMSI, 1, UTF8, vm, 0}, {SenderAddress, 1104, UTF8, vm, 0},
		{InitialRecipient, 1105, Grouped, vm, 0}, {ResultRecipient, 1106, Grouped, vm, 0}, {SequenceNumber, 1107, Unsigned32, vm, 0},
		{RecipientAddress, 1108, UTF8, vm, 0}, {RouteingAddress, 1109, UTF8, vm, 0}, {Interface, 1110, Enumerated, vm, 4},
		{DeliveryReport, 1111, Enumerated, vm, 2}, {ReadReply, 1112, Enumerated, vm, 2}, {SenderVisibility, 1113, Enumerated, vm, 2},
		{ServiceKey, 1114, UTF8, vm, 0}, {Billing, 1115, UTF8, vm, 0}, {Status, 1116, Grouped, vm, 0},
		{StatusCode, 1117, UTF8, vm, 0}, {StatusText, 1118, UTF8, vm, 0}, {"Routeing-Address-Resolution", 1119, Enumerated, vm, 2},
	}}
}

const (
	publishedMSISDN = 701
	draftMSISDN     = 101
)

// NewDictionary returns the published codes, or the draft's forms, with some codes replaced.
// Those are named "application", "command", or as an AVP of table 6.3.1. With an error it returns what it could use.
func NewDictionary(draft bool, codes map[string]uint32) (d *Dictionary, err error) {
	d = Published()
	if d.Draft = draft; draft {
		d.definitions[d.index(MSISDN)].Code = draftMSISDN
		d.definitions[d.index(IMSI)] = Definition{ServedUserIMSI, 1, TBCD, Vendored | Mandatory, 0}
	}
	for _, name := range slices.Sorted(maps.Keys(codes)) {
		switch code, at := codes[name], d.index(Name(name)); {
		case code == 0:
			err = fmt.Errorf("%s cannot have the code 0", name)
		case name == "application":
			d.Application = code
		case name == "command" && (code >= 1<<24 || code == CapabilitiesExchange || code == DeviceWatchdog || code == DisconnectPeer):
			err = fmt.Errorf("the command code %d is the base protocol's, or longer than 24 bits", code)
		case name == "command":
			d.Command = code
		case at < 0 || d.definitions[at].Flags&Vendored == 0:
			err = fmt.Errorf("%q is not application, command or an AVP of table 6.3.1, such as %s", name, TriggerEvent)
		default:
			d.definitions[at].Code = code
		}
	}
	for _, def := range d.definitions {
		if first := d.identify(def.Code, def.vendor()); first.Name != def.Name {
			err = fmt.Errorf("%s and %s have the same code, %d", first.Name, def.Name, def.Code)
		}
	}
	return d, err
}

func (d *Dictionary) index(name Name) int {
	return slices.IndexFunc(d.definitions, func(def Definition) bool { return def.Name == name })
}

// Lookup returns the definition of an AVP.
func (d *Dictionary) Lookup(name Name) (Definition, bool) {
	if at := d.index(name); at >= 0 {
		return d.definitions[at], true
	}
	return Definition{}, false
}

// IMSI returns the name of the AVP that holds an IMSI.
func (d *Dictionary) IMSI() Name {
	if d.Draft {
		return ServedUserIMSI
	}
	return IMSI
}

func (def Definition) vendor() uint32 {
	if def.Flags&Vendored != 0 {
		return Vendor3GPP
	}
	return 0
}

// identify also knows an AVP of MM10 that has lost its vendor, and an MSISDN under the other edition's code,
// so that one fault does not hide the rest.
func (d *Dictionary) identify(code, vendor uint32) Definition {
	var fallback Definition
	for _, def := range d.definitions {
		switch {
		case def.Code == code && def.vendor() == vendor:
			return def
		case def.Code == code && vendor == 0 && code > 255,
			def.Name == MSISDN && vendor == Vendor3GPP && (code == publishedMSISDN || code == draftMSISDN):
			fallback = def
		}
	}
	return fallback
}
