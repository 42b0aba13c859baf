package mm7

import "cmp"

// A Code is a status code.
type Code int

// The codes that the simulators give.
const (
	Success              Code = 1000
	PartialSuccess       Code = 1100
	OperationRestricted  Code = 2001
	AddressError         Code = 2002
	ContentRefused       Code = 2004
	MessageIDNotFound    Code = 2005
	LinkedIDNotFound     Code = 2006
	FormatCorrupt        Code = 2007
	ServerError          Code = 3000
	NotPossible          Code = 3001
	NoMultipleAddresses  Code = 3003
	NoApplications       Code = 3004
	ImproperID           Code = 4001
	UnsupportedVersion   Code = 4002
	UnsupportedOperation Code = 4003
	ValidationError      Code = 4004
	ServiceUnavailable   Code = 4006
	ServiceDenied        Code = 4007
)

// HasClass reports whether the code is in one of the four classes.
func (c Code) HasClass() bool { return c >= 1000 && c < 5000 }

// Class returns the code that an unknown one counts as.
func (c Code) Class() Code {
	if !c.HasClass() {
		return ServerError
	}
	return c - c%1000
}

// IsSuccess reports whether the request was carried out, in part at least.
func (c Code) IsSuccess() bool { return c.Class() == Success }

// Text returns the name of the code, or else of its class.
func (c Code) Text() string {
	names := map[Code]string{
		1000: "Success", 1100: "Partial success",
		2000: "Client error", 2001: "Operation restricted", 2002: "Address Error", 2003: "Address Not Found",
		2004: "Multimedia content refused", 2005: "Message ID Not found", 2006: "LinkedID not found", 2007: "Message format corrupt",
		2008: "Application ID not found", 2009: "Reply Application ID not found",
		3000: "Server Error", 3001: "Not Possible", 3002: "Message rejected", 3003: "Multiple addresses not supported",
		3004: "Application Addressing not supported",
		4000: "General service error", 4001: "Improper identification", 4002: "Unsupported version", 4003: "Unsupported operation",
		4004: "Validation error", 4005: "Service error", 4006: "Service unavailable", 4007: "Service denied", 4008: "Application denied",
	}
	return cmp.Or(names[c], names[c.Class()])
}
