// Package digest reads the headers of Digest authentication (RFC 2617) and computes its hashes.
package digest

import (
	"crypto/md5"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"fmt"
	"hash"
	"regexp"
	"strings"
)

// AKAv1 is the algorithm of Digest-AKA (RFC 3310).
const AKAv1 = "AKAv1-MD5"

// A Directive is one name=value pair of a challenge, credentials or Authentication-Info.
type Directive struct {
	Name   string // in lower case
	Value  string // without quotes
	Quoted bool
}

// Directives are the pairs of one header, in order.
type Directives []Directive

var (
	directive  = regexp.MustCompile(`^[ \t,]*([A-Za-z0-9_*-]+)[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"|([^ \t,"]+))[ \t]*(?:,|$)`)
	quotedPair = regexp.MustCompile(`\\(.)`)
)

// Parse reads a challenge or credentials. With an error it still returns what it could read.
func Parse(header string) (Directives, error) {
	end := strings.IndexAny(header+" ", " \t")
	if scheme := header[:end]; !strings.EqualFold(scheme, "Digest") {
		return nil, fmt.Errorf("the scheme is %q, not Digest", scheme)
	}
	return ParseInfo(header[end:])
}

// ParseInfo reads directives that have no scheme before them, as in Authentication-Info.
func ParseInfo(text string) (Directives, error) {
	var ds Directives
	for strings.Trim(text, " \t,") != "" {
		m := directive.FindStringSubmatch(text)
		if m == nil {
			return ds, fmt.Errorf("%q is not a list of name=value", text)
		}
		d := Directive{Name: strings.ToLower(m[1]), Value: m[3]}
		if m[3] == "" {
			d.Value, d.Quoted = quotedPair.ReplaceAllString(m[2], "$1"), true
		}
		ds, text = append(ds, d), text[len(m[0]):]
	}
	return ds, nil
}

// Find returns the named directive.
func (ds Directives) Find(name string) (Directive, bool) {
	for _, d := range ds {
		if d.Name == name {
			return d, true
		}
	}
	return Directive{}, false
}

// Get returns the value of the named directive, or "".
func (ds Directives) Get(name string) string {
	d, _ := ds.Find(name)
	return d.Value
}

// IsAKA reports whether the algorithm is one of Digest-AKA.
func (ds Directives) IsAKA() bool {
	return strings.HasPrefix(strings.ToLower(ds.Get("algorithm")), "akav")
}

// Offers reports whether a challenge offers the given quality of protection.
func (ds Directives) Offers(qop string) bool {
	for offered := range strings.SplitSeq(ds.Get("qop"), ",") {
		if strings.EqualFold(strings.TrimSpace(offered), qop) {
			return true
		}
	}
	return false
}

// Response computes the request-digest that credentials should carry.
// With an empty method it computes the rspauth that answers them (RFC 2617 3.2.3).
func (ds Directives) Response(password []byte, method string, body []byte) (string, error) {
	algorithm := strings.TrimPrefix(strings.ToLower(ds.Get("algorithm")), "akav1-")
	algorithm, session := strings.CutSuffix(algorithm, "-sess")
	var h hash.Hash
	switch algorithm {
	case "", "md5":
		h = md5.New()
	case "sha-256":
		h = sha256.New()
	case "sha-512-256":
		h = sha512.New512_256()
	default:
		return "", fmt.Errorf("the algorithm %q is not one that mmspec computes", ds.Get("algorithm"))
	}
	sum := func(parts ...string) string {
		h.Reset()
		h.Write([]byte(strings.Join(parts, ":")))
		return hex.EncodeToString(h.Sum(nil))
	}
	nonce, cnonce, qop := ds.Get("nonce"), ds.Get("cnonce"), ds.Get("qop")
	a1 := sum(ds.Get("username"), ds.Get("realm"), string(password))
	if session {
		a1 = sum(a1, nonce, cnonce)
	}
	a2 := sum(method, ds.Get("uri"))
	if strings.EqualFold(qop, "auth-int") {
		a2 = sum(method, ds.Get("uri"), sum(string(body)))
	}
	if qop == "" {
		return sum(a1, nonce, a2), nil
	}
	return sum(a1, nonce, ds.Get("nc"), cnonce, qop, a2), nil
}
