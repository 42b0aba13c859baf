package sip

import (
	"fmt"
	"net/netip"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
)

// A URI is a SIP or SIPS URI taken apart. Any other scheme keeps the rest of its text in Opaque.
type URI struct {
	Scheme  string // in lower case
	User    string // as written, with any password
	Host    string // an IPv6 address has no brackets
	Port    int    // 0 if absent
	Params  Params
	Headers string
	Opaque  string
}

const (
	separators        = "-.()" // in a telephone number
	unreservedPattern = `A-Za-z0-9_.!~*'()-`
	paramCharPattern  = `(?:[\[\]/:&+$` + unreservedPattern + `]|%[0-9A-Fa-f]{2})+`
)

var (
	uriParam = regexp.MustCompile(`^` + paramCharPattern + `(?:=(?:` + paramCharPattern + `|` + tokenPattern + `))?$`)
)

// ParseURI reads a URI. With an error it still returns what it could read.
func ParseURI(text string) (URI, error) {
	scheme, rest, ok := cutScheme(text)
	if !ok {
		return URI{Opaque: text}, fmt.Errorf("%s is not a URI", excerpt.Quote(text))
	}
	u := URI{Scheme: strings.ToLower(scheme)}
	if !u.IsSIP() {
		u.Opaque = rest
		return u, nil
	}
	valid := true
	if user, after, found := strings.Cut(rest, "@"); found {
		u.User, rest, valid = user, after, isUserInfo(user)
	}
	rest, u.Headers, _ = strings.Cut(rest, "?")
	hostPort, rest, more := strings.Cut(rest, ";")
	for more {
		var piece string
		piece, rest, more = strings.Cut(rest, ";")
		name, value, _ := strings.Cut(piece, "=")
		u.Params = append(u.Params, Param{name, value})
		valid = valid && uriParam.MatchString(piece)
	}
	var validHost bool
	u.Host, u.Port, validHost = parseHostPort(hostPort)
	if !valid || !validHost {
		return u, fmt.Errorf("%s is not a valid SIP URI", excerpt.Quote(text))
	}
	return u, nil
}

func parseHostPort(text string) (host string, port int, valid bool) {
	host, valid = text, true
	if i := strings.LastIndexByte(text, ':'); i > strings.LastIndexByte(text, ']') {
		n, err := strconv.ParseUint(trim(text[i+1:]), 10, 16)
		host, port, valid = trim(text[:i]), int(n), err == nil
	}
	if inner, found := strings.CutPrefix(host, "["); found {
		inner, closed := strings.CutSuffix(inner, "]")
		ip, err := netip.ParseAddr(inner)
		return inner, port, valid && closed && err == nil && ip.Is6()
	}
	if isHostName(host) {
		return host, port, valid
	}
	ip, err := netip.ParseAddr(host)
	return host, port, valid && err == nil && ip.Is4()
}

// HostPort writes a host and a port as SIP does. Port 0 is left out.
func HostPort(host string, port int) string {
	if strings.Contains(host, ":") {
		host = "[" + host + "]"
	}
	if port == 0 {
		return host
	}
	return host + ":" + strconv.Itoa(port)
}

// SameHost reports whether two hosts are the same name or the same IP address.
func SameHost(a, b string) bool {
	if a == b {
		return true
	}
	ipA, errA := netip.ParseAddr(a)
	ipB, errB := netip.ParseAddr(b)
	if errA == nil && errB == nil {
		return ipA == ipB
	}
	return strings.EqualFold(strings.TrimSuffix(a, "."), strings.TrimSuffix(b, "."))
}

// IsSIP reports whether the scheme is sip or sips.
func (u URI) IsSIP() bool { return u.Scheme == "sip" || u.Scheme == "sips" }

// Transport returns the transport that the URI asks for, in lower case, or "".
func (u URI) Transport() string {
	if u.Scheme == "sips" {
		return "tls"
	}
	return strings.ToLower(u.Params.Get("transport"))
}

// EffectivePort returns the port, or the default one for the URI's transport.
func (u URI) EffectivePort() int {
	switch {
	case u.Port != 0:
		return u.Port
	case u.Transport() == "tls":
		return 5061
	}
	return 5060
}

// Identity returns a key that is equal for two URIs that name the same address of record:
// parameters and escapes do not count (RFC 3261 10.3), and sips stands for sip.
func (u URI) Identity() string {
	if u.Scheme == "tel" {
		number, _, _ := strings.Cut(u.Opaque, ";")
		if strings.ContainsAny(number, separators) {
			number = strings.Join(strings.FieldsFunc(number, func(r rune) bool { return strings.ContainsRune(separators, r) }), "")
		}
		return "tel:" + number
	}
	if !u.IsSIP() {
		return u.String()
	}
	user := u.User
	if plain, err := url.PathUnescape(user); err == nil {
		user = plain
	}
	host := strings.ToLower(strings.TrimSuffix(u.Host, "."))
	if strings.Contains(host, ":") { // only IPv6 has more than one spelling
		if ip, err := netip.ParseAddr(host); err == nil {
			host = ip.String()
		}
	}
	port := u.Port
	if port == 5060 || port == 5061 && u.Transport() == "tls" {
		port = 0
	}
	return "sip:" + user + "@" + HostPort(host, port)
}

// Same reports whether two URIs name the same resource, whatever their parameters.
func (u URI) Same(other URI) bool {
	switch {
	case u.IsSIP() != other.IsSIP() && u.Scheme != "" && other.Scheme != "":
		return false
	case !u.IsSIP() || !other.IsSIP():
	case u.User != other.User && !strings.Contains(u.User, "%") && !strings.Contains(other.User, "%"):
		return false
	case u.User == other.User && u.Host == other.Host && u.Port == 0 && other.Port == 0:
		return true
	}
	return u.Identity() == other.Identity()
}

func (u URI) String() string {
	if u.Scheme == "" {
		return u.Opaque
	}
	if !u.IsSIP() {
		return u.Scheme + ":" + u.Opaque
	}
	text := u.Scheme + ":"
	if u.User != "" {
		text += u.User + "@"
	}
	text += HostPort(u.Host, u.Port) + u.Params.String()
	if u.Headers != "" {
		text += "?" + u.Headers
	}
	return text
}

// Bracketed returns the URI as a header holds it.
func (u URI) Bracketed() string { return "<" + u.String() + ">" }
