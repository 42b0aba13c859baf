package lab

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
)

// Names lists the values that differ from run to run, with the words that stand for them in a snapshot.
func (s *Session) Names() []trace.Name {
	var names []trace.Name
	for _, actor := range s.Actors {
		word := strings.ToLower(actor.Name)
		names = append(names, trace.Name{Value: actor.User.MSISDN, Word: word + "-number"}, trace.Name{Value: actor.User.Public.User, Word: word},
			trace.Name{Value: strings.TrimPrefix(actor.User.MSISDN, "+"), Word: word + "-digits"})
	}
	for _, peers := range slices.Backward(s.peers) {
		names = append(names, peers.Names()...)
	}
	return names
}
