package digest

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"strings"
)

// VerifyHTTP checks the Basic or Digest credentials of an HTTP request, but not whether a nonce is fresh.
// Its error shows no secret.
func VerifyHTTP(header, username, password, method, target string, body []byte) (isDigest bool, err error) {
	if scheme, token, _ := strings.Cut(header, " "); strings.EqualFold(scheme, "Basic") {
		if pair, err := base64.StdEncoding.DecodeString(strings.TrimSpace(token)); err != nil || string(pair) != username+":"+password {
			return false, errors.New("the Basic credentials are not the user name and password")
		}
		return false, nil
	}
	ds, err := Parse(header)
	if err != nil {
		return false, errors.New("the credentials are neither Basic nor well-formed Digest")
	}
	want, err := ds.Response([]byte(password), method, body)
	switch {
	case err != nil:
		return true, err
	case ds.Get("username") != username:
		return true, fmt.Errorf("the Digest user name is %q", ds.Get("username"))
	case pathOf(ds.Get("uri")) != pathOf(target):
		return true, fmt.Errorf("the Digest uri is %q, in a request for %q", ds.Get("uri"), target)
	case !strings.EqualFold(ds.Get("response"), want):
		return true, errors.New("the Digest response is not that of the password")
	}
	return true, nil
}

// IsDigest reports whether a challenge or credentials name the scheme Digest.
func IsDigest(header string) bool {
	scheme, _, _ := strings.Cut(header, " ")
	return strings.EqualFold(scheme, "Digest")
}

func pathOf(target string) string {
	if u, err := url.Parse(target); err == nil {
		return u.RequestURI()
	}
	return target
}
