package smpp

import (
	"bytes"
	"fmt"
	"slices"
)

// Limits of a Joiner.
const (
	MaxPending    = 256      // unfinished messages; one more drops the oldest
	MaxJoinedSize = 64 << 10 // of one message
)

// A Joiner puts together segments that arrive in any order. Its zero value is ready. It has no lock.
type Joiner struct {
	pending []*partial // oldest first
}

type identity struct {
	from, to  string
	reference uint16
	total     byte
}

type partial struct {
	identity
	ports  Ports
	pieces map[byte][]byte
	size   int
}

// Add takes a segment sent from one address to another, and returns the whole message once it is there.
// A repeated segment is ignored, but other data under the same number starts a new message,
// as references are reused. With an error the segment is dropped.
func (j *Joiner) Add(from, to string, s Segment) (whole Segment, done bool, err error) {
	if s.IsWhole() {
		return Segment{Ports: s.Ports, Data: s.Data}, true, nil
	}
	if err := s.checkNumber(); err != nil {
		return Segment{}, false, err
	}
	p := j.find(identity{from, to, s.Reference, s.Total})
	if earlier, ok := p.pieces[s.Number]; ok {
		if bytes.Equal(earlier, s.Data) {
			return Segment{}, false, nil
		}
		j.drop(p)
		p = j.find(p.identity)
	}
	if p.size += len(s.Data); p.size > MaxJoinedSize {
		j.drop(p)
		return Segment{}, false, fmt.Errorf("the segments of one message pass %d bytes", MaxJoinedSize)
	}
	p.pieces[s.Number] = bytes.Clone(s.Data)
	if s.Ports != (Ports{}) && (s.Number == 1 || p.ports == Ports{}) {
		p.ports = s.Ports
	}
	if len(p.pieces) < int(s.Total) {
		return Segment{}, false, nil
	}
	j.drop(p)
	whole.Ports = p.ports
	for i := range s.Total {
		whole.Data = append(whole.Data, p.pieces[i+1]...)
	}
	return whole, true, nil
}

func (j *Joiner) find(id identity) *partial {
	if i := slices.IndexFunc(j.pending, func(p *partial) bool { return p.identity == id }); i >= 0 {
		return j.pending[i]
	}
	if len(j.pending) == MaxPending {
		j.drop(j.pending[0])
	}
	p := &partial{identity: id, pieces: map[byte][]byte{}}
	j.pending = append(j.pending, p)
	return p
}

func (j *Joiner) drop(p *partial) {
	j.pending = slices.DeleteFunc(j.pending, func(other *partial) bool { return other == p })
}
