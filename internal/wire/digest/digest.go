// Package digest reads the headers of Digest authentication (RFC 2617) and computes its hashes.
package digest

import (
	"crypto/md5"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"fmt"
	"hash"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/header"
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

// Parse reads a challenge or credentials. With an error it still returns what it could read.
func Parse(value string) (Directives, error) {
	end := strings.IndexAny(value+" ", " \t")
	if scheme := value[:end]; !strings.EqualFold(scheme, "Digest") {
		return nil, fmt.Errorf("the scheme is %q, not Digest", scheme)
	}
	return ParseInfo(value[end:])
}

// ParseInfo reads directives that have no scheme before them, as in Authentication-Info.
func ParseInfo(text string) (Directives, error) {
	ds := slices.Grow(Directives(nil), strings.Count(text, "="))
	for strings.Trim(text, " \t,") != "" {
		d, rest, ok := cutDirective(text)
		if !ok {
			return ds, fmt.Errorf("%q is not a list of name=value", text)
		}
		ds, text = append(ds, d), rest
	}
	return ds, nil
}

// cutDirective takes the first name=value from text, with the comma after it.
func cutDirective(text string) (d Directive, rest string, ok bool) {
	const space = " \t"
	name, rest, _ := strings.Cut(strings.TrimLeft(text, space+","), "=")
	d.Name, rest = strings.TrimRight(name, space), strings.TrimLeft(rest, space)
	if d.Name == "" || strings.ContainsFunc(d.Name, isNoNameCharacter) {
		return d, "", false
	}
	if d.Name, d.Quoted = strings.ToLower(d.Name), strings.HasPrefix(rest, `"`); d.Quoted {
		d.Value, rest, ok = header.CutQuoted(rest)
	} else {
		end := strings.IndexAny(rest+",", space+`,"`)
		d.Value, rest, ok = rest[:end], rest[end:], end > 0
	}
	rest, comma := strings.CutPrefix(strings.TrimLeft(rest, space), ",")
	return d, rest, ok && (comma || rest == "")
}

func isNoNameCharacter(r rune) bool {
	return (r|0x20 < 'a' || r|0x20 > 'z') && (r < '0' || r > '9') && r != '_' && r != '*' && r != '-'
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
