package catalog

import (
	"fmt"
	"slices"
	"strings"
)

// A Capability is something that a product declares about itself, or about the network it stands in.
// As a condition, "no-" before a capability means that it is not declared.
type Capability string

// The capabilities that the harness itself acts on.
const (
	TLS                Capability = "tls"
	SecuredLink        Capability = "secured-link"
	DigestAKA          Capability = "digest-aka"
	UntrustedRelay     Capability = "untrusted-relay"
	AddressHiding      Capability = "address-hiding"
	Forwarding         Capability = "forwarding"
	DeferredDelivery   Capability = "deferred-delivery"
	DirectNotification Capability = "direct-notification"
	ReadReport         Capability = "read-report"
	MM4                Capability = "mm4"
	MMBox              Capability = "mmbox"
	MMDelete           Capability = "mm-delete"
	MMCancel           Capability = "mm-cancel"
	ReplyCharging      Capability = "reply-charging"
	Applications       Capability = "applications"

	MM3     Capability = "mm3"     // it exchanges MMs with Internet mail, by any mapping
	RFC4356 Capability = "rfc4356" // and by this one

	MM7Cancel       Capability = "mm7-cancel"
	MM7Replace      Capability = "mm7-replace"
	MM7Extended     Capability = "mm7-extended"
	MM7Applications Capability = "mm7-applications"
	MM7DRM          Capability = "mm7-drm"

	// What the keys on MM7 imply.
	MM7       Capability = "mm7"
	MM7Auth   Capability = "mm7-auth"  // the SUT asks for credentials
	MM7Login  Capability = "mm7-login" // the SUT is asked for them
	MM7Digest Capability = "mm7-digest"
	MM7HTTPS  Capability = "mm7-https"

	// What the keys on MM10 imply.
	MM10 Capability = "mm10"
	SCTP Capability = "sctp"

	// The binding of MM1, which a profile's addresses imply.
	MM1SIP  Capability = "mm1-sip"
	MM1HTTP Capability = "mm1-http"
)

// Capabilities lists what a profile can declare.
func Capabilities() []Capability {
	return []Capability{
		AddressHiding, Applications, "content-indirection", DeferredDelivery, DigestAKA, DirectNotification, "drm", Forwarding, "gruu", "ims",
		MMCancel, MMDelete, MM1HTTP, MM1SIP, MM10, MM3, MM4,
		MM7, MM7Applications, MM7Auth, MM7Cancel, MM7Digest, MM7DRM, MM7Extended, MM7HTTPS, MM7Login, MM7Replace,
		MMBox, MMSClient, "msrp", "msrp-relay", "page-mode", ReadReport, "reg-event",
		ReplyCharging, RFC4356, SCTP, "secure-user-plane", SecuredLink, "service-termination", "sip-push", TLS, UntrustedRelay,
	}
}

// UnmarshalText reads a capability or its negation, in any letter case.
func (c *Capability) UnmarshalText(text []byte) error {
	name, negated := Capability(strings.ToLower(strings.TrimSpace(string(text)))).Negated()
	known, err := oneOf("capability", string(name), Capabilities())
	if negated {
		known = "no-" + known
	}
	*c = known
	return err
}

// Negated returns the capability that a condition speaks of, and whether it asks for its absence.
func (c Capability) Negated() (Capability, bool) {
	name, negated := strings.CutPrefix(string(c), "no-")
	return Capability(name), negated
}

// Unmet says which of the conditions the declared capabilities break, or returns "".
func Unmet(conditions, declared []Capability) string {
	for _, condition := range conditions {
		name, negated := condition.Negated()
		switch has := slices.Contains(declared, name); {
		case has && negated:
			return fmt.Sprintf("the profile declares %s", name)
		case !has && !negated:
			return fmt.Sprintf("the profile does not declare %s", name)
		}
	}
	return ""
}

func oneOf[T ~string](what, text string, allowed []T) (T, error) {
	names := make([]string, len(allowed))
	for i, value := range allowed {
		if strings.EqualFold(strings.TrimSpace(text), string(value)) {
			return value, nil
		}
		names[i] = string(value)
	}
	return "", fmt.Errorf("%q is not a %s; allowed: %s", text, what, strings.Join(names, ", "))
}
