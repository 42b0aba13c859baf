package ua

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	client "github.com/icholy/digest"

	"github.com/mmspec/mmspec/internal/wire/aka"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Credentials says what an agent puts in the Authorization header of a REGISTER.
type Credentials int

// The kinds of credentials.
const (
	Valid        Credentials = iota // from the last challenge; a new challenge is answered
	Kept                            // from the last challenge; a new challenge is not answered
	None                            // no header; a challenge is not answered
	WrongSecret                     // a fresh challenge is answered with another secret
	UnknownNonce                    // a fresh challenge is answered as if it had another nonce
)

// A login is a challenge and the means to answer it.
type login struct {
	header    string // Authorization or Proxy-Authorization
	challenge client.Challenge
	algorithm string
	password  []byte
	auts      string
	count     int
}

var errFalseProof = errors.New("the HSP did not prove who it is")

// adopt takes the first challenge of a 401 or 407 that the agent can answer. The caller holds a.mu.
func (a *Agent) adopt(s *session, response *sip.Message) error {
	challenges, header := response.All("WWW-Authenticate"), "Authorization"
	if response.Status == 407 {
		challenges, header = response.All("Proxy-Authenticate"), "Proxy-Authorization"
	}
	for _, value := range challenges {
		offer, _ := digest.Parse(value) // the rules judge its form
		l := &login{header: header, algorithm: offer.Get("algorithm"), password: []byte(a.config.User.Password)}
		l.challenge = client.Challenge{
			Realm: cmp.Or(offer.Get("realm"), a.config.Domain), Nonce: offer.Get("nonce"), Opaque: offer.Get("opaque"),
			// The library computes AKAv1-MD5 only under the name MD5.
			Algorithm: strings.TrimPrefix(strings.ToUpper(l.algorithm), "AKAV1-"),
			QOP:       slices.DeleteFunc([]string{"auth", "auth-int"}, func(qop string) bool { return !offer.Offers(qop) }),
		}
		if l.challenge.Nonce == "" || !client.CanDigest(&l.challenge) || offer.IsAKA() && a.config.User.AKA == nil {
			continue
		}
		if offer.IsAKA() {
			if err := a.runAKA(l); err != nil {
				return err
			}
		}
		s.login = l
		return nil
	}
	return fmt.Errorf("the %d holds no challenge that can be answered", response.Status)
}

func (a *Agent) runAKA(l *login) error {
	keys := a.config.User.AKA
	challenge, err := aka.ParseNonce(l.challenge.Nonce)
	if err != nil {
		return err
	}
	l.password = keys.RES(challenge)
	sqn, err := keys.Verify(challenge)
	switch {
	case a.config.Trusting:
	case err != nil:
		return errFalseProof
	case sqn <= a.sqn:
		l.password, l.auts = nil, keys.AUTS(challenge, a.sqn)
	default:
		a.sqn = sqn
	}
	return nil
}

// sign adds credentials for the session's challenge, if it has one. The caller holds a.mu.
func (a *Agent) sign(s *session, request *sip.Message, kind Credentials) error {
	l := s.login
	if l == nil || kind == None {
		return nil
	}
	l.count++
	challenge, password := l.challenge, string(l.password)
	switch kind {
	case WrongSecret:
		password = "not " + password
	case UnknownNonce:
		challenge.Nonce = aka.Challenge{RAND: [16]byte(a.config.IDs.Bytes(16))}.Nonce()
	}
	credentials, err := client.Digest(&challenge, client.Options{
		Method: request.Method, URI: request.URI, GetBody: bodyOf(request), Count: l.count,
		Username: a.config.User.Private, Password: password, Cnonce: a.config.IDs.Token(),
	})
	if err != nil {
		return err
	}
	credentials.Algorithm = l.algorithm
	value := credentials.String()
	if l.auts != "" {
		value += `, auts="` + l.auts + `"`
	}
	request.Set(l.header, value)
	return nil
}

// checkProof reads the Authentication-Info of a 2xx. The caller holds a.mu.
func (a *Agent) checkProof(s *session, request, response *sip.Message) error {
	if s.login == nil {
		return nil
	}
	info, _ := digest.ParseInfo(response.Get("Authentication-Info")) // the rules judge its form
	credentials, _ := digest.Parse(request.Get(s.login.header))
	want, _ := credentials.Response(s.login.password, "", response.Body)
	if rspauth := info.Get("rspauth"); rspauth != "" && rspauth != want && !a.config.Trusting {
		return errFalseProof
	}
	if next := info.Get("nextnonce"); next != "" {
		s.login.challenge.Nonce, s.login.count = next, 0
		if strings.EqualFold(s.login.algorithm, digest.AKAv1) {
			return a.runAKA(s.login)
		}
	}
	return nil
}

func bodyOf(request *sip.Message) func() (io.ReadCloser, error) {
	return func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(request.Body)), nil }
}
