package catalog

// The capabilities of SIP Push.
const (
	SIPPush            Capability = "sip-push" // of an HSP
	PageMode           Capability = "page-mode"
	ContentIndirection Capability = "content-indirection"
	MSRP               Capability = "msrp"
	MSRPRelay          Capability = "msrp-relay"
	GRUU               Capability = "gruu"
	RegEvent           Capability = "reg-event"
	SecureUserPlane    Capability = "secure-user-plane"
	MMSClient          Capability = "mms-client" // a receiver's application mms.ua retrieves MMs
)

// IsPush reports whether the role is one of the two agents of SIP Push.
func (r Role) IsPush() bool { return r == PushSender || r == PushReceiver }
