package sessionplug

import (
	"bytes"
	"slices"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func offlinePart() offline.Part {
	return offline.Part{Sight: sight, Links: []offline.Link{{Protocol: msrptrace.Protocol, BySession: true, KeepsUnfinished: true}}}
}

func sight(f decode.File, s *offline.Sighting) {
	switch {
	case s.Protocol == siptrace.Protocol:
		m, _ := sip.Parse(f.Data) // it has been sighted, so it can be read
		takeSession(s, m)
		return
	case f.Protocol == savedFrame:
		*s = sightMSRP(f.Data)
	case f.Protocol == savedSDP:
		*s = sightSDP(f.Data)
	default:
		return
	}
	s.Receiver = offline.Between(catalog.PushSender, catalog.PushReceiver)
}

// pushAgents returns both agents of a session, the likelier one first.
func pushAgents(isReceiver bool) []catalog.Role {
	if isReceiver {
		return []catalog.Role{catalog.PushReceiver, catalog.PushSender}
	}
	return []catalog.Role{catalog.PushSender, catalog.PushReceiver}
}

func sightMSRP(data []byte) offline.Sighting {
	f, rest, err := msrp.Cut(data)
	if err != nil {
		return offline.Sighting{Name: "an MSRP frame", Problem: err.Error()}
	}
	s := offline.Sighting{Name: f.StartLine(), Protocol: msrptrace.Protocol, Transport: "tcp", Senders: pushAgents(f.Method == "" || f.Method == msrp.REPORT)}
	if s.Uses(catalog.MSRP); len(bytes.TrimSpace(rest)) > 0 {
		s.Problem = "only the first frame is judged, and more follows it; save each frame as a file of its own"
	}
	return s
}

func sightSDP(data []byte) offline.Sighting {
	s := offline.Sighting{Name: "a session description", Protocol: msrptrace.BareSDP}
	if !takeSDP(&s, sdp.Read(data), false) {
		s.Excuse = "it has no stream of MSRP"
	}
	return s
}

// takeSDP reports whether a description, which may be nil, is one of a push session.
func takeSDP(s *offline.Sighting, d *sdp.Description, isAnswer bool) bool {
	if d == nil || !slices.ContainsFunc(d.Streams, sdp.Stream.IsMSRP) {
		return false
	}
	s.Capabilities = []catalog.Capability{catalog.MSRP}
	for _, stream := range d.Streams {
		if isAnswer = isAnswer || s.Protocol == msrptrace.BareSDP && stream.Direction() == sdp.RecvOnly; len(stream.Path()) > 1 {
			s.Uses(catalog.MSRPRelay)
		}
	}
	s.Senders = pushAgents(isAnswer)
	return true
}

// takeSession gives a SIP message to the push agents if it describes MSRP. Any other of a session may be theirs too.
func takeSession(s *offline.Sighting, m *sip.Message) {
	_, method := m.CSeq()
	if !takeSDP(s, sdp.In(m.Get("Content-Type"), m.Body), m.Method == "") &&
		slices.Contains([]string{sip.INVITE, sip.ACK, sip.CANCEL, sip.BYE, sip.UPDATE}, method) {
		s.Senders = append(s.Senders, pushAgents(m.Method == "")...)
	}
}
