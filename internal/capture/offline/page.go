package offline

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// takePage gives a REGISTER or a MESSAGE to SIP Push if it has the application tag. Without the tag it may still be of push.
func (s *sighting) takePage(m *sip.Message) {
	const sender, receiver, hsp = catalog.PushSender, catalog.PushReceiver, catalog.HSP
	var contact sip.Params
	for _, address := range m.Addresses("Contact") {
		contact = append(contact, address.Params...)
	}
	registers := len(sippush.AppTags(contact)) > 0
	pushes := len(sippush.AppTags(slices.Concat(sippush.Preferences(m)...))) > 0 && m.IsRequest(sip.MESSAGE)
	switch {
	case registers && m.Answers(sip.REGISTER), pushes && len(m.List("Via")) > 1:
		s.senders, s.beyondHSP, s.capabilities = []catalog.Role{hsp}, receiver, []catalog.Capability{catalog.SIPPush}
	case registers && m.IsRequest(sip.REGISTER):
		s.senders, s.capabilities = []catalog.Role{receiver}, nil
		if methods, _ := sippush.Methods(contact); slices.Contains(methods, sip.MESSAGE) {
			s.uses(catalog.PageMode)
		}
	case pushes:
		s.senders, s.capabilities = []catalog.Role{sender}, []catalog.Capability{catalog.PageMode}
		if _, _, refers := push.Reference(m); refers {
			s.uses(catalog.ContentIndirection)
		}
	case m.IsRequest(sip.REGISTER), m.Answers(sip.MESSAGE):
		s.senders = append(s.senders, receiver)
	case m.IsRequest(sip.MESSAGE):
		s.senders = append(s.senders, sender)
	}
}
