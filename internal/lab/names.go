package lab

import (
	"cmp"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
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
	p := s.Profile
	if peer := p.MM7Peer(); p.MM7URL(peer).Host != p.SUT.MM7.Host {
		names = append(names, trace.Name{Value: p.MM7URL(peer).Host, Word: string(peer)})
	}
	for _, role := range []catalog.Role{catalog.PushSender, catalog.PushReceiver} {
		if host := cmp.Or(p.Peer(role).SIP.Host, p.Peer(role).HTTP.Host); host != p.SUT.SIP.Host {
			names = append(names, trace.Name{Value: host, Word: string(role)})
		}
	}
	return append(names, trace.Name{Value: cmp.Or(p.SUT.SIP.Host, p.SUT.HTTP.Host, p.SUT.MM7.Host), Word: "sut"}, trace.Name{Value: p.Peers.UA.SIP.Host, Word: "ua"},
		trace.Name{Value: p.Peers.HSP.SIP.Host, Word: "hsp"}, trace.Name{Value: cmp.Or(p.Peers.Relay.SIP.Host, p.Peers.Relay.HTTP.Host), Word: "relay"})
}
