package variant

import (
	"reflect"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/transport/link"
)

// Traffic is what crossed the edge of the unchanged SUT in one scenario. The virtual network is repeatable,
// so a variant that has nothing to change in it cannot change that scenario's outcome.
type Traffic struct {
	mu   sync.Mutex
	seen []sighting
	reader
}

type sighting struct {
	Message
	text, request []byte
}

func (t *Traffic) record(p link.Packet) []link.Packet {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := sighting{Message: t.noted(t.read(p))}
	s.text = s.Message.text()
	if s.editor.Request(s.Message) != nil {
		s.request = t.requestText(s.Message)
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
			acts := armed && e.picks(s.Message, func() []byte { return s.text }, func() []byte { return s.request }) &&
				(!onlyReplaces || e.Replace.Regexp == nil || e.Replace.Match(s.editor.Text(s.Message)))
			armed = armed || e.After.Match(s.text)
			return acts
		})
	})
}

// touch reports whether the settings could make a difference to a scenario with that traffic.
func (s Settings) touch(t *Traffic) bool {
	for _, part := range t.Parts {
		isOwn := func(seen sighting) bool { return seen.Protocol == part.Edits }
		if part.TakeSettings != nil && part.TakeSettings(&s) && slices.ContainsFunc(t.seen, isOwn) {
			return true
		}
	}
	return !reflect.ValueOf(s).IsZero()
}
