// Package ids makes the tags, branches, nonces and other random values of a simulator.
package ids

import (
	"crypto/sha256"
	"encoding/hex"
	"math/rand/v2"
	"sync"
)

// A Source is a repeatable stream of random values. It is safe for concurrent use.
type Source struct {
	seed string
	mu   sync.Mutex
	rand *rand.ChaCha8
}

// New returns the stream that belongs to a seed.
func New(seed string) *Source {
	return &Source{seed: seed, rand: rand.NewChaCha8(sha256.Sum256([]byte(seed)))}
}

// For returns a stream of its own for one party, so that no party's values depend on another's timing.
func (s *Source) For(name string) *Source { return New(s.seed + "/" + name) }

// Bytes returns n random bytes.
func (s *Source) Bytes(n int) []byte {
	s.mu.Lock()
	defer s.mu.Unlock()
	out := make([]byte, n)
	_, _ = s.rand.Read(out) // never fails
	return out
}

// Token returns 16 hexadecimal digits.
func (s *Source) Token() string { return hex.EncodeToString(s.Bytes(8)) }
