package variant

import (
	"reflect"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// Traffic is what crossed the edge of the unchanged SUT in one scenario. The virtual network is repeatable,
// so a variant that has nothing to change in it cannot change that scenario's outcome.
type Traffic struct {
	mu       sync.Mutex
	seen     []sighting
	requests map[sip.Transaction][]byte
}

type sighting struct {
	message
	text, request []byte
}

func (t *Traffic) record(p link.Packet) []link.Packet {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := sighting{message: read(p)}
	if s.text = s.message.text(); p.Request != nil {
		s.request = read(link.Packet{Protocol: p.Protocol, Data: p.Request}).text()
	}
	if t.requests == nil {
		t.requests = map[sip.Transaction][]byte{}
	}
	if s.SIP != nil {
		if s.request = t.requests[s.SIP.Transaction()]; s.SIP.Method != "" {
			s.Repeat, s.request, t.requests[s.SIP.Transaction()] = s.request != nil, s.text, s.text
		}
	}
	t.seen = append(t.seen, s)
	return []link.Packet{p}
}

// Touches reports whether the variant could make a difference to a scenario with that traffic.
func (v Variant) Touches(t *Traffic) bool {
	return v.Settings.touch(t) || slices.ContainsFunc(v.Edits, func(e Edit) bool {
		onlyReplaces := reflect.DeepEqual(e, Edit{In: e.In, Out: e.Out, If: e.If, Unless: e.Unless, Request: e.Request, After: e.After, Replace: e.Replace, With: e.With})
		armed := e.After.Regexp == nil
		return slices.ContainsFunc(t.seen, func(s sighting) bool {
			acts := armed && e.picks(s.message, func() []byte { return s.text }, func() []byte { return s.request }) &&
				(!onlyReplaces || e.Replace.Regexp == nil || e.Replace.Match(withEnvelope(s.packet)))
			armed = armed || e.After.Match(s.text)
			return acts
		})
	})
}
