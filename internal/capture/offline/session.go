package offline

import (
	"bytes"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// pushAgents returns both agents of a session, the likelier one first.
func pushAgents(isReceiver bool) []catalog.Role {
	if isReceiver {
		return []catalog.Role{catalog.PushReceiver, catalog.PushSender}
	}
	return []catalog.Role{catalog.PushSender, catalog.PushReceiver}
}

func sightMSRP(data []byte) sighting {
	f, rest, err := msrp.Cut(data)
	if err != nil {
		return sighting{name: "an MSRP frame", problem: err.Error()}
	}
	s := sighting{name: f.StartLine(), protocol: msrptrace.Protocol, transport: "tcp", senders: pushAgents(f.Method == "" || f.Method == msrp.REPORT)}
	if s.uses(catalog.MSRP); len(bytes.TrimSpace(rest)) > 0 {
		s.problem = "only the first frame is judged, and more follows it; save each frame as a file of its own"
	}
	return s
}

func sightSDP(data []byte) sighting {
	s := sighting{name: "a session description", protocol: msrptrace.BareSDP}
	if !s.takeSDP(sdp.Read(data), false) {
		s.excuse = "it has no stream of MSRP"
	}
	return s
}

// takeSDP reports whether a description, which may be nil, is one of a push session.
func (s *sighting) takeSDP(d *sdp.Description, isAnswer bool) bool {
	if d == nil || !slices.ContainsFunc(d.Streams, sdp.Stream.IsMSRP) {
		return false
	}
	s.capabilities = []catalog.Capability{catalog.MSRP}
	for _, stream := range d.Streams {
		if isAnswer = isAnswer || s.protocol == msrptrace.BareSDP && stream.Direction() == sdp.RecvOnly; len(stream.Path()) > 1 {
			s.uses(catalog.MSRPRelay)
		}
	}
	s.senders = pushAgents(isAnswer)
	return true
}

// takeSession gives a SIP message to the push agents if it describes MSRP. Any other of a session may be theirs too.
func (s *sighting) takeSession(m *sip.Message) {
	_, method := m.CSeq()
	if !s.takeSDP(sdp.In(m.Get("Content-Type"), m.Body), m.Method == "") &&
		slices.Contains([]string{sip.INVITE, sip.ACK, sip.CANCEL, sip.BYE, sip.UPDATE}, method) {
		s.senders = append(s.senders, pushAgents(m.Method == "")...)
	}
}
