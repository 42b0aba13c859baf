package sipgopeer

import (
	"crypto/rand"
	"fmt"

	"github.com/emiago/sipgo/sip"
	"github.com/icholy/digest"
)

func (r *Registrar) offer(nonce string) *digest.Challenge {
	return &digest.Challenge{Realm: r.Domain, Nonce: nonce, Algorithm: "MD5", QOP: []string{"auth"}}
}

func (r *Registrar) challenge() sip.Header {
	r.mu.Lock()
	defer r.mu.Unlock()
	nonce := rand.Text()
	r.nonces[nonce] = true
	return sip.NewHeader("WWW-Authenticate", r.offer(nonce).String())
}

// authenticate checks the credentials, and returns the registrar's own proof.
func (r *Registrar) authenticate(request *sip.Request) (proof sip.Header, isValid bool) {
	given, err := digest.ParseCredentials(valueOf(request, "Authorization"))
	if err != nil {
		return nil, false
	}
	r.mu.Lock()
	isIssued := r.nonces[given.Nonce]
	r.mu.Unlock()
	if !isIssued || given.Response != response(r.offer(given.Nonce), given, string(request.Method), r.Password) {
		return nil, false
	}
	rspauth := response(r.offer(given.Nonce), given, "", r.Password)
	return sip.NewHeader("Authentication-Info", fmt.Sprintf(`qop=auth, rspauth="%s", cnonce="%s", nc=%08x`, rspauth, given.Cnonce, given.Nc)), true
}

// response returns the digest that goes with some credentials. With no method it is the rspauth of RFC 2617 3.2.3.
func response(challenge *digest.Challenge, given *digest.Credentials, method, password string) string {
	want, err := digest.Digest(challenge, digest.Options{
		Method: method, URI: given.URI, Username: given.Username, Password: password, Cnonce: given.Cnonce, Count: given.Nc,
	})
	if err != nil {
		return "none" // no digest is that
	}
	return want.Response
}
