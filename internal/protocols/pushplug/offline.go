package pushplug

import (
	"bytes"
	"slices"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/protocols/mm1sipplug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

func offlinePart() offline.Part { return offline.Part{Sight: sight, Guess: guess} }

func guess(s *offline.Seen, g *offline.Guess) {
	m := siptrace.Of(s.Record)
	if m == nil || !bytes.Contains(s.Data[:len(s.Data)-min(len(s.Data), len(m.Body))], []byte("g.oma.pusheventapp")) {
		return
	}
	g.IsSure, g.NeedsProfile = true, "SIP Push is judged only with a profile"
	switch {
	case m.IsRequest(sip.REGISTER), m.Answers(sip.REGISTER):
		g.Pair = offline.Pair{From: catalog.PushReceiver, To: catalog.HSP}
	case len(m.List("Via")) > 1:
		g.Pair = offline.Pair{From: catalog.HSP, To: catalog.PushReceiver}
	default:
		g.Pair = offline.Pair{From: catalog.PushSender, To: catalog.HSP}
	}
	if m.Method == "" {
		g.Pair = g.Reverse()
	}
}

func sight(f decode.File, s *offline.Sighting) {
	if s.Protocol == siptrace.Protocol {
		m, _ := sip.Parse(f.Data) // it has been sighted, so it can be read
		takePage(s, m)
	}
}

// takePage gives a REGISTER or a MESSAGE to SIP Push if it has the application tag. Without the tag it may still be of push.
func takePage(s *offline.Sighting, m *sip.Message) {
	const sender, receiver, hsp = catalog.PushSender, catalog.PushReceiver, catalog.HSP
	var contact sip.Params
	for _, address := range m.Addresses("Contact") {
		contact = append(contact, address.Params...)
	}
	registers := len(sippush.AppTags(contact)) > 0
	pushes := len(sippush.AppTags(slices.Concat(sippush.Preferences(m)...))) > 0 && m.IsRequest(sip.MESSAGE)
	switch {
	case registers && m.Answers(sip.REGISTER), pushes && len(m.List("Via")) > 1:
		s.Senders, s.Receiver, s.Capabilities = []catalog.Role{hsp}, mm1sipplug.ByWayOfHSP(receiver), []catalog.Capability{catalog.SIPPush}
	case registers && m.IsRequest(sip.REGISTER):
		s.Senders, s.Capabilities = []catalog.Role{receiver}, nil
		if methods, _ := sippush.Methods(contact); slices.Contains(methods, sip.MESSAGE) {
			s.Uses(catalog.PageMode)
		}
	case pushes:
		s.Senders, s.Capabilities = []catalog.Role{sender}, []catalog.Capability{catalog.PageMode}
		if _, _, refers := push.Reference(m); refers {
			s.Uses(catalog.ContentIndirection)
		}
	case m.IsRequest(sip.REGISTER), m.Answers(sip.MESSAGE):
		s.Senders = append(s.Senders, receiver)
	case m.IsRequest(sip.MESSAGE):
		s.Senders = append(s.Senders, sender)
	}
}
