package hsp

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/mmspec/mmspec/internal/support/recent"
	"github.com/mmspec/mmspec/internal/transport/sipnet"
	"github.com/mmspec/mmspec/internal/wire/aka"
	"github.com/mmspec/mmspec/internal/wire/digest"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const (
	// authTimeout is how long an unanswered challenge counts as an authentication in progress.
	authTimeout = 32 * time.Second
	// maxNonces is how many of its latest nonces a user may answer.
	maxNonces = 8
)

type authState struct {
	nonces   []*nonce
	sqn      uint64
	openCall string // the Call-ID of an unanswered challenge
	openedAt time.Time
}

type nonce struct {
	value    string
	issued   time.Time
	password []byte
	counts   map[uint64]bool
}

// A login is credentials that were accepted.
type login struct {
	credentials digest.Directives
	password    []byte
}

// authenticate returns the request's login, or else the response that refuses it. The caller holds s.mu.
func (s *Server) authenticate(a *account, request *sipnet.Request) (login, *sip.Message) {
	credentials, _ := digest.Parse(request.Get("Authorization")) // what cannot be read does not verify
	if credentials.Get("nonce") == "" && a.policy.Open {
		return login{}, nil
	}
	i := slices.IndexFunc(a.auth.nonces, func(n *nonce) bool { return n.value == credentials.Get("nonce") })
	if i < 0 {
		return login{}, s.challenge(a, request, false)
	}
	n := a.auth.nonces[i]
	if auts := credentials.Get("auts"); auts != "" && a.policy.AKA {
		a.resynchronise(n, auts)
		return login{}, s.challenge(a, request, false)
	}
	if !a.policy.Lenient && !s.verifies(a, n, credentials, request.Message) {
		return login{}, s.challenge(a, request, false)
	}
	count, _ := strconv.ParseUint(credentials.Get("nc"), 16, 32)
	expired := a.policy.NonceLifetime > 0 && time.Since(n.issued) >= a.policy.NonceLifetime
	if expired || n.counts[count] && !a.policy.Lenient {
		return login{}, s.challenge(a, request, true)
	}
	n.counts[count], a.auth.openCall = true, ""
	return login{credentials, n.password}, nil
}

func (s *Server) verifies(a *account, n *nonce, credentials digest.Directives, request *sip.Message) bool {
	want, err := credentials.Response(n.password, request.Method, request.Body)
	return err == nil && credentials.Get("response") == want &&
		credentials.Get("username") == a.user.Private && credentials.Get("realm") == s.config.Domain
}

func (a *account) resynchronise(n *nonce, auts string) {
	challenge, _ := aka.ParseNonce(n.value) // we made it
	if sqn, err := a.user.AKA.Resynchronise(challenge, auts); err == nil {
		a.auth.sqn = sqn
	}
}

// isBusy reports whether an authentication is in progress on another Call-ID.
func (a *account) isBusy(request *sipnet.Request) bool {
	return a.auth.openCall != "" && a.auth.openCall != request.Get("Call-ID") && time.Since(a.auth.openedAt) < authTimeout
}

func (s *Server) challenge(a *account, request *sipnet.Request, stale bool) *sip.Message {
	algorithm := "MD5"
	if a.policy.AKA {
		algorithm = digest.AKAv1
	}
	header := fmt.Sprintf(`Digest realm="%s", nonce="%s", opaque="%s", algorithm=%s, qop="auth"`,
		s.config.Domain, s.newNonce(a), s.config.Access.IDs().Token(), algorithm)
	if stale {
		header += ", stale=true"
	}
	if request.Method == sip.REGISTER {
		a.auth.openCall, a.auth.openedAt = request.Get("Call-ID"), time.Now()
	}
	response := request.Reply(401)
	response.Add("WWW-Authenticate", header)
	return response
}

func (s *Server) newNonce(a *account) string {
	random := s.config.Access.IDs()
	n := &nonce{value: random.Token(), issued: time.Now(), password: []byte(a.user.Password), counts: map[uint64]bool{}}
	if a.policy.AKA {
		a.auth.sqn += 32 // the low five bits are an index (TS 33.102 C.3)
		challenge := a.user.AKA.Challenge([16]byte(random.Bytes(16)), a.auth.sqn)
		// Some clients take RES for a C string, and networks spare them a zero byte in it.
		for slices.Contains(a.user.AKA.RES(challenge), 0) {
			challenge = a.user.AKA.Challenge([16]byte(random.Bytes(16)), a.auth.sqn)
		}
		if a.policy.FalseProof {
			challenge.AUTN[15] ^= 0xff
		}
		n.value, n.password = challenge.Nonce(), a.user.AKA.RES(challenge)
	}
	a.auth.nonces = recent.Add(a.auth.nonces, n, maxNonces)
	return n.value
}

// prove adds Authentication-Info, with which the HSP shows that it knows the secret too.
func (s *Server) prove(a *account, l login, response *sip.Message) {
	if a.policy.FalseProof {
		l.password = []byte("not the user's secret")
	}
	rspauth, err := l.credentials.Response(l.password, "", nil)
	if l.credentials == nil || err != nil {
		return
	}
	info := fmt.Sprintf(`rspauth="%s"`, rspauth)
	if qop := l.credentials.Get("qop"); qop != "" {
		info += fmt.Sprintf(`, qop=%s, cnonce=%q, nc=%s`, qop, l.credentials.Get("cnonce"), l.credentials.Get("nc"))
	}
	if a.policy.NextNonce {
		info += fmt.Sprintf(`, nextnonce="%s"`, s.newNonce(a))
	}
	response.Add("Authentication-Info", info)
}
