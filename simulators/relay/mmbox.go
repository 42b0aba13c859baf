package relay

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/interwork"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// What one user's MMBox holds at most.
const (
	boxMessages = 200
	boxOctets   = 32 << 20
	maxKeywords = 64 // on one MM
)

// A boxed is an MM in a user's MMBox (TS 23.140 7.1.12). It stays until it is deleted.
type boxed struct {
	interwork.MM
	token    string
	notified string // the token of the delivery that it was stored from, if any
	state    mms.State
	keywords []string
}

// boxedAt returns the MM in the account's MMBox that a reference leads to, or nil.
func (a *account) boxedAt(reference string) *boxed {
	token := reference[strings.LastIndexAny(reference, "/@")+1:]
	if at := slices.IndexFunc(a.box, func(b *boxed) bool { return token != "" && (b.token == token || b.notified == token) }); at >= 0 {
		return a.box[at]
	}
	return nil
}

func (a *account) boxSize() (octets int) {
	for _, b := range a.box {
		octets += b.Content.Size()
	}
	return octets
}

// update takes the state and the flags of a request, where it has them.
func (b *boxed) update(request *mms.PDU) {
	if state, _ := mms.MMState.Get(request); state >= mms.StateDraft && state <= mms.StateForwarded {
		b.state = state
	}
	for _, flag := range mms.MMFlags.All(request) {
		switch keyword := flag.Keyword.String(); {
		case flag.Action == mms.FlagRemove:
			b.keywords = slices.DeleteFunc(b.keywords, func(k string) bool { return k == keyword })
		case flag.Action == mms.FlagAdd && !slices.Contains(b.keywords, keyword) && len(b.keywords) < maxKeywords:
			b.keywords = append(b.keywords, keyword)
		}
	}
}

func (b *boxed) marks() []mms.Header {
	headers := []mms.Header{mms.MMState.Of(b.state)}
	for _, keyword := range b.keywords {
		headers = append(headers, mms.MMFlags.Of(mms.Flag{Action: mms.FlagAdd, Keyword: mms.Encoded(keyword)}))
	}
	return headers
}

func (s *Server) mayUseBox(a *account) bool {
	return s.config.Lenient || s.config.MMBox && a.known && !a.policy.Denied
}

// keep puts an MM into an MMBox as a request asks, and returns the headers that say how that went. The caller holds s.mu.
func (s *Server) keep(a *account, b *boxed, request *mms.PDU) []mms.Header {
	if !slices.Contains(a.box, b) {
		switch size := b.Content.Size(); {
		case len(a.box) >= boxMessages || a.boxSize()+size > boxOctets:
			return notStored(mms.StorePermanentMmboxFull)
		case s.stored+size > MaxStored:
			return notStored(mms.StoreTransientFailure)
		default:
			b.token, a.box, s.stored = s.config.IDs.Token(), append(a.box, b), s.stored+size
		}
	}
	b.update(request)
	return []mms.Header{mms.ContentLocation.Of(s.urlOf("mm", a, b.token)), mms.StoreStatus.Of(mms.StoreSuccess)}
}

func notStored(status mms.StoreCode) []mms.Header { return []mms.Header{mms.StoreStatus.Of(status)} }

// keepCopy saves an MM that has been submitted or forwarded, if its request asks for that. Without MMBoxes it is ignored.
func (s *Server) keepCopy(a *account, request, confirmation *mms.PDU) *mms.PDU {
	id, _ := mms.MessageID.Get(confirmation)
	if asked, _ := mms.Store.Get(request); asked && s.mayUseBox(a) && s.messages[id] != nil {
		b := &boxed{MM: s.messages[id].MM, state: mms.StateSent}
		if request.Type() == mms.ForwardReq {
			b.state = mms.StateForwarded
		}
		confirmation.Add(s.keep(a, b, request)...)
	}
	return confirmation.RaiseVersion()
}

// storeInBox stores an MM of which the user has been notified, or updates one that is there (8.1.9).
func (s *Server) storeInBox(a *account, request *mms.PDU) []mms.Header {
	reference, _ := mms.ContentLocation.Get(request)
	switch b, d := a.boxedAt(reference), s.deliveryAt(reference); {
	case !s.mayUseBox(a):
		return notStored(mms.StorePermanentServiceDenied)
	case b != nil:
		return s.keep(a, b, request)
	case d == nil || d.to != a:
		return notStored(mms.StorePermanentMessageNotFound)
	case d.barred != nil:
		return notStored(mms.StorePermanentServiceDenied)
	default:
		b = &boxed{MM: d.MM, notified: d.token, state: mms.StateNew}
		if b.Headers = d.Headers.Clone(); d.isHidden() {
			b.Headers.Remove(mms.From.Field().String())
		}
		return s.keep(a, b, request)
	}
}

// uploadToBox stores the MM that a request encloses (8.1.11).
func (s *Server) uploadToBox(a *account, request *mms.PDU) []mms.Header {
	enclosed := request.Enclosed()
	switch {
	case !s.mayUseBox(a):
		return notStored(mms.StorePermanentServiceDenied)
	case len(enclosed) != 1 || len(enclosed[0].Body) == 0:
		return notStored(mms.StorePermanentMessageFormatCorrupt)
	}
	description := enclosed[0]
	b := &boxed{MM: interwork.MM{Headers: s.headersOf(a, description), Content: payload.InPDU(description)}, state: mms.StateDraft}
	// It may be an MM that the user has received, or one that she has yet to send.
	if from, stated := mms.From.Get(description); stated && !from.Insert {
		b.Headers.Set(mms.From.Of(from))
	}
	b.Headers.Add(only(description, mms.Bcc.Field())...)
	b.update(description)
	return s.keep(a, b, request)
}

// Box puts an MM into a user's MMBox as if she had uploaded it, if there is room.
func (s *Server) Box(user sip.URI, mm interwork.MM) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.keep(s.accountOf(user), &boxed{MM: mm, state: mms.StateDraft}, mm.Headers)
}

// deleteFromBox reports whether there was such an MM (8.1.12).
func (s *Server) deleteFromBox(a *account, reference string) bool {
	b := a.boxedAt(reference)
	if b != nil {
		a.box, s.stored = slices.DeleteFunc(a.box, func(other *boxed) bool { return other == b }), s.stored-b.Content.Size()
	}
	return b != nil
}

// retrievalFromBox returns the m-retrieve-conf for a path that leads into an MMBox, and its user. Both are nil for any other.
func (s *Server) retrievalFromBox(path string) (*account, *mms.PDU) {
	for _, a := range s.accounts {
		if b := a.boxedAt(path); b != nil && strings.HasSuffix(path, b.token) && s.mayUseBox(a) {
			shown := &message{MM: b.MM}
			shown.Headers = b.Headers.Clone()
			shown.Headers.Remove(mms.SenderVisibility.Field().String()) // one who hid from this user is no longer there
			pdu := s.retrieval(&delivery{message: shown})
			pdu.Add(b.marks()...)
			return a, pdu.RaiseVersion()
		}
	}
	return nil, nil
}
