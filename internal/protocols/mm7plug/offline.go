package mm7plug

import (
	"slices"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mm7trace"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
	"github.com/mmspec/mmspec/internal/wire/mm7"
)

func offlinePart() offline.Part {
	return offline.Part{Sight: sight, Posts: posts, Guess: guess, Implies: implies}
}

func posts(p *profile.Profile) []offline.Post {
	return []offline.Post{
		{Role: p.Role, Protocol: httptrace.Protocol, Address: p.SUT.MM7.Address()},
		{Role: catalog.Relay, Protocol: httptrace.Protocol, Address: p.Peers.Relay.MM7.Address()},
		{Role: catalog.VASP, Protocol: httptrace.Protocol, Address: p.Peers.VASP.MM7.Address()},
	}
}

func guess(s *offline.Seen, g *offline.Guess) {
	switch t := mm7trace.Of(s.Record).Type(); {
	case !t.IsRequest() && !t.IsResponse():
	case t.IsFromRelay():
		g.Pair = offline.Pair{From: catalog.Relay, To: catalog.VASP}
	default:
		g.Pair = offline.Pair{From: catalog.VASP, To: catalog.Relay}
	}
}

func implies(seen *offline.Seen, uses []catalog.Capability) []catalog.Capability {
	s := offline.Sighting{Capabilities: uses}
	if m := mm7trace.Of(seen.Record); m != nil {
		takeMM7(&s, m)
	}
	return s.Capabilities
}

func sight(f decode.File, s *offline.Sighting) {
	if f.Protocol == savedSOAP {
		s.Protocol = mm7trace.Bare
		takeMM7(s, mm7.ReadBare(f.Data))
	}
	if s.Protocol != httptrace.Protocol {
		return
	}
	m, _ := httpmsg.Parse(f.Data) // it has been sighted, so it can be read
	if contentType := m.Get("Content-Type"); mm1plug.HasPlainBody(m) && mm7.Is(contentType, m.Body) {
		s.Excuse, s.Capabilities = "", nil
		takeMM7(s, mm7.Read(contentType, m.Body))
	}
}

// takeMM7 goes by the type of a message. A fault with no detail, or what cannot be read, may be either side's.
func takeMM7(s *offline.Sighting, m *mm7.Message) {
	s.Name, s.Senders = "an MM7 "+m.Name(), []catalog.Role{catalog.Relay, catalog.VASP}
	if t := m.Type(); t.IsRequest() || t.IsResponse() {
		s.Senders = slices.DeleteFunc(s.Senders, func(role catalog.Role) bool { return (role == catalog.Relay) != t.IsFromRelay() })
	}
	s.Receiver = offline.Between(catalog.Relay, catalog.VASP)
	s.Uses(catalog.MM7)
	switch m.Type() {
	case mm7.CancelReq:
		s.Uses(catalog.MM7Cancel)
	case mm7.ReplaceReq:
		s.Uses(catalog.MM7Replace)
	case mm7.ExtendedCancelReq, mm7.ExtendedReplaceReq:
		s.Uses(catalog.MM7Extended)
	}
}
