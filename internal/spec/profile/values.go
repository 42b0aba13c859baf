package profile

import (
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A HostPort is a host and, unless it is 0, a port.
type HostPort struct {
	Host string
	Port int
}

// UnmarshalText reads host or host:port.
func (h *HostPort) UnmarshalText(text []byte) error {
	uri, err := sip.ParseURI("sip:" + strings.TrimSpace(string(text)))
	if err != nil || uri.User != "" || uri.Params != nil || uri.Headers != "" {
		return fmt.Errorf("%q is not host or host:port (an IPv6 address stands in brackets)", text)
	}
	*h = HostPort{uri.Host, uri.Port}
	return nil
}

// IsSet reports whether the profile gives the value.
func (h HostPort) IsSet() bool { return h.Host != "" }

func (h HostPort) String() string { return sip.HostPort(h.Host, h.Port) }

// An Address is a transport address. Without a port it has SIP's; a peer's port 0 asks for any free one.
type Address struct {
	Transport string
	HostPort
}

// UnmarshalText reads transport://host:port.
func (a *Address) UnmarshalText(text []byte) error {
	transport, rest, _ := strings.Cut(strings.TrimSpace(string(text)), "://")
	transport, rest = strings.ToLower(transport), strings.TrimSuffix(rest, "/")
	if !slices.Contains([]string{"udp", "tcp", "tls"}, transport) || a.HostPort.UnmarshalText([]byte(rest)) != nil {
		return fmt.Errorf("%q is not an address; allowed: udp://, tcp:// or tls:// and host:port, such as udp://127.0.0.1:5060", text)
	}
	if a.Transport = transport; a.Port == 0 && !strings.HasSuffix(rest, ":0") {
		a.Port = sip.URI{Params: sip.Params{{Name: "transport", Value: a.Transport}}}.EffectivePort()
	}
	return nil
}

func (a Address) String() string { return a.Transport + "://" + a.HostPort.String() }

// A URL is an HTTP or HTTPS URL.
type URL struct {
	Scheme string
	HostPort
	Path string // with any query
}

// UnmarshalText reads the URL.
func (u *URL) UnmarshalText(text []byte) error {
	parsed, err := url.Parse(strings.TrimSpace(string(text)))
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.User != nil ||
		u.HostPort.UnmarshalText([]byte(parsed.Host)) != nil {
		return fmt.Errorf("%q is not a URL; allowed: http:// or https://, host:port and a path", text)
	}
	u.Scheme, u.Path = parsed.Scheme, parsed.RequestURI()
	if parsed.Port() == "" {
		u.Port = map[string]int{"http": 80, "https": 443}[u.Scheme]
	}
	return nil
}

func (u URL) String() string { return u.Scheme + "://" + u.HostPort.String() + u.Path }

// Address returns where the URL's server listens.
func (u URL) Address() Address {
	if u.Scheme == "https" {
		return Address{"tls", u.HostPort}
	}
	return Address{"tcp", u.HostPort}
}

// A URI is a SIP, SIPS or tel URI.
type URI struct{ sip.URI }

// UnmarshalText reads the URI.
func (u *URI) UnmarshalText(text []byte) (err error) {
	u.URI, err = sip.ParseURI(strings.TrimSpace(string(text)))
	if err != nil || !u.IsSIP() && u.Scheme != "tel" {
		return fmt.Errorf("%q is not a URI; allowed: sip:, sips: or tel:, such as sip:mmsc.example.com", text)
	}
	return nil
}

// IsSet reports whether the profile gives the value.
func (u URI) IsSet() bool { return u.Scheme != "" }

// An IP is an IPv4 or IPv6 address.
type IP struct{ netip.Addr }

// UnmarshalText reads the address.
func (ip *IP) UnmarshalText(text []byte) (err error) {
	if ip.Addr, err = netip.ParseAddr(strings.TrimSpace(string(text))); err != nil {
		return fmt.Errorf("%q is not an IP address", text)
	}
	return nil
}

// A Duration is a positive time. A bare number is seconds.
type Duration time.Duration

// UnmarshalText reads 60, 60s or 1m30s.
func (d *Duration) UnmarshalText(text []byte) error {
	word := strings.ToLower(strings.Join(strings.Fields(string(text)), ""))
	if _, err := strconv.ParseFloat(word, 64); err == nil {
		word += "s"
	}
	parsed, err := time.ParseDuration(word)
	if err != nil || parsed <= 0 || len(strings.Fields(string(text))) > 2 {
		return fmt.Errorf("%q is not a time above zero; allowed: seconds, or a number with ms, s, m or h", text)
	}
	*d = Duration(parsed)
	return nil
}

// Seconds returns the time in whole seconds.
func (d Duration) Seconds() int64 { return int64(time.Duration(d) / time.Second) }

// A Secret is typed in the profile, or named there as {env: VARIABLE}. No error or report shows it.
type Secret struct {
	Env   string `yaml:"env"`
	Value string
}

// UnmarshalText takes the secret as it was typed.
func (s *Secret) UnmarshalText(text []byte) error {
	s.Value = string(text)
	return nil
}

// IsSet reports whether the profile gives the value.
func (s Secret) IsSet() bool { return s != Secret{} }

func (s *Secret) resolve() error {
	if s.Env == "" {
		return nil
	}
	if s.Value = os.Getenv(s.Env); s.Value == "" {
		return fmt.Errorf("the environment variable %s is not set", s.Env)
	}
	return nil
}

func (s Secret) key() ([16]byte, error) {
	raw, err := hex.DecodeString(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(s.Value)), "0x"))
	if err != nil || len(raw) != 16 {
		return [16]byte{}, errors.New("expected 32 hexadecimal digits")
	}
	return [16]byte(raw), nil
}
