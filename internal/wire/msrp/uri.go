package msrp

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A URI names a session at a host, or a relay.
type URI struct {
	Secure    bool
	User      string
	Host      string // an IPv6 address has no brackets
	Port      int    // 0 if absent
	Session   string
	Transport string // with any further parameters
}

var uriSyntax = regexp.MustCompile(`^(?i:msrp(s?))://(?:([^@/\s]*)@)?(\[[0-9A-Fa-f:.]+\]|[\w.~%-]+)(?::(\d{1,5}))?(?:/([\w.~+=/-]+))?(?:;([A-Za-z0-9]+(?:;[^;\s]+)*))?$`)

// ParseURI reads a URI. With an error it still returns what it could read.
func ParseURI(text string) (URI, error) {
	m := uriSyntax.FindStringSubmatch(text)
	if m == nil {
		return URI{}, fmt.Errorf("%q is not an MSRP URI", text)
	}
	u := URI{Secure: m[1] != "", User: m[2], Host: strings.Trim(m[3], "[]"), Session: m[5], Transport: m[6]}
	if u.Port, _ = strconv.Atoi(m[4]); u.Port > 0xFFFF {
		return URI{}, fmt.Errorf("the port of %q is out of range", text)
	}
	if u.Transport == "" {
		return u, fmt.Errorf("%q lacks its transport, such as ;tcp", text)
	}
	return u, nil
}

func (u URI) String() string {
	text := "msrp://"
	if u.Secure {
		text = "msrps://"
	}
	if u.User != "" {
		text += u.User + "@"
	}
	text += strings.TrimSuffix(net.JoinHostPort(u.Host, strconv.Itoa(u.Port)), ":0")
	if u.Session != "" {
		text += "/" + u.Session
	}
	return strings.TrimSuffix(text+";"+u.Transport, ";")
}

// Key returns what is equal for URIs that match under RFC 4975 6.1.
func (u URI) Key() string {
	if ip, err := netip.ParseAddr(u.Host); err == nil {
		u.Host = ip.String()
	}
	u.Transport, _, _ = strings.Cut(strings.ToLower(u.Transport), ";")
	u.User, u.Host = "", strings.ToLower(u.Host)
	return u.String()
}

// Same reports whether two URIs match.
func (u URI) Same(other URI) bool { return u.Key() == other.Key() }

// A Path leads from the next hop to an end point.
type Path []URI

// ParsePath reads URIs that are set apart by spaces. With an error it still returns those that it could read.
func ParsePath(text string) (Path, error) {
	var path Path
	var first error
	for field := range strings.FieldsSeq(text) {
		u, err := ParseURI(field)
		if first == nil {
			first = err
		}
		if u.Host != "" {
			path = append(path, u)
		}
	}
	if first == nil && len(path) == 0 {
		first = errors.New("it holds no URI")
	}
	return path, first
}

func (p Path) String() string {
	texts := make([]string, len(p))
	for i, u := range p {
		texts[i] = u.String()
	}
	return strings.Join(texts, " ")
}

// Same reports whether two paths match hop by hop.
func (p Path) Same(other Path) bool { return slices.EqualFunc(p, other, URI.Same) }

// Next returns the first hop, or the zero URI.
func (p Path) Next() URI {
	if len(p) == 0 {
		return URI{}
	}
	return p[0]
}

// End returns the end point, or the zero URI.
func (p Path) End() URI { return p[max(len(p)-1, 0):].Next() }
