package session

import (
	"bytes"
	"slices"

	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/push"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
	"github.com/mmspec/mmspec/internal/wire/sdp"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Call is one session, from its first INVITE on. Each event is nil until it has been seen.
type Call struct {
	Invite      *Event // the latest that tried to start it
	Provisional *Event // to that INVITE
	Accepted    *Event
	Granted     *Event // the latest 2xx that set the timer
	Bye         *Event // the first, from either side

	senderContact, receiverContact sip.URI
}

// A Stream is an m= line that was offered as open.
type Stream struct {
	Call              *Call
	Offered, Answered sdp.Stream // the second is not open until it has been accepted
	ClosedBy          *Event     // the later offer in which it has port 0

	index int
}

// A Transfer is one MSRP message.
type Transfer struct {
	Stream        *Stream // nil if its paths name none
	First, Latest *Event  // chunks
	Reports       []msrp.Range
	// Confirmed is the 200 to its last chunk or the report that covers it, whichever came first.
	Confirmed, Failed *Event

	assembly msrp.Assembly
	kept     bytes.Buffer
}

// Complete reports whether all of the message has been sent.
func (t *Transfer) Complete() bool { return t.assembly.Complete() }

// Sum stands for what has been sent of the message, without a hole.
func (t *Transfer) Sum() msrp.Gap { return t.assembly.Sum() }

// Content returns the headers and the body of what the message carries, and the message/cpim wrapper before that body.
// Of a large message it has only the start.
func (t *Transfer) Content() (content mime.Entity, wrapper []byte) {
	content.Body = t.kept.Bytes()
	if mime.ParseType(t.First.MSRP.Get("Content-Type")).Media == msrp.CPIM {
		_, content = msrp.Unwrap(content.Body)
	}
	for _, h := range t.First.MSRP.Headers {
		content.Headers = append(content.Headers, mime.Header{Name: h.Name, Value: h.Value})
	}
	return content, t.kept.Bytes()[:content.Offset]
}

// A Tracker follows the sessions in the push traffic of one trace.
type Tracker struct {
	Events    []*Event
	Streams   []*Stream
	Transfers []*Transfer

	calls    map[string]*Call
	requests map[*push.Event]*Event
	frames   map[frameKey]*Event
	messages map[string]*Transfer
}

type frameKey struct {
	from catalog.Role
	id   string
}

// Track returns a tracker that applies the rules to the sessions in the push traffic.
func Track(j *judge.Judge) judge.Tracker {
	t := &Tracker{calls: map[string]*Call{}, requests: map[*push.Event]*Event{}, frames: map[frameKey]*Event{}, messages: map[string]*Transfer{}}
	apply := judge.Visitor[*Event](j)
	push.Of(j).Listen(func(p *push.Event) {
		if e := t.place(p); e != nil {
			apply(e)
		}
	})
	return t
}

// Of returns the tracker that a judge has.
func Of(j *judge.Judge) *Tracker { return judge.TrackerOf[*Tracker](j) }

// Observe leaves each record to the tracker of SIP Push, which passes its events on.
func (t *Tracker) Observe(*trace.Record) bool { return false }

// place returns the event for a piece of push traffic, or nil if it has nothing to do with sessions.
func (t *Tracker) place(p *push.Event) *Event {
	e := &Event{Event: p}
	switch {
	case p.Protocol == msrptrace.BareSDP:
		e.SDP = sdp.Read(p.Data)
	case p.MSRP != nil:
		t.followFrame(e)
	case p.Protocol == msrptrace.Protocol:
	case p.SIP == nil || !t.followSIP(e):
		return nil
	}
	t.Events = append(t.Events, e)
	return e
}

func (t *Tracker) followSIP(e *Event) bool {
	_, method := e.SIP.CSeq()
	e.Call, e.SDP = t.calls[e.SIP.Get("Call-ID")], sdp.InMessage(e.SIP)
	if e.Asked = t.requests[e.Request]; e.Asked != nil {
		e.Call, e.Within = e.Asked.Call, e.Asked.Within
	}
	switch {
	case e.Call == nil && !slices.Contains([]string{sip.INVITE, sip.ACK, sip.CANCEL, sip.BYE, sip.UPDATE}, method):
		return false
	case e.Lacks(trace.Context):
		e.Within = e.SIP.Method != "" && e.SIP.Tag("To") != ""
	case e.Profile.Role == catalog.HSP: // it shows each message twice, and no rule here is on it
		t.requests[e.Event] = e
	case e.SIP.Method != "":
		t.requests[e.Event] = e
		t.followRequest(e)
	case e.Asked != nil && e.Call != nil:
		t.followResponse(e)
	}
	if e.Asked != nil && e.Asked.Answer == nil && e.SIP.IsFinal() {
		e.Asked.Answer = e
	}
	return true
}

func (e *Event) fromSender() bool {
	return e.From.Role == catalog.PushSender || e.To.Role == catalog.PushReceiver
}

// contacts returns the Contact of the side that sent the event, and that of the other side.
func (e *Event) contacts() (own, other *sip.URI) {
	if e.fromSender() {
		return &e.Call.senderContact, &e.Call.receiverContact
	}
	return &e.Call.receiverContact, &e.Call.senderContact
}

func (e *Event) retarget() {
	if own, _ := e.contacts(); e.SIP.AddressURI("Contact").IsSIP() {
		*own = e.SIP.AddressURI("Contact")
	}
}

func (t *Tracker) followRequest(e *Event) {
	if e.Call == nil && e.Is(sip.INVITE) && e.SIP.Tag("To") == "" {
		e.Call = &Call{}
		t.calls[e.SIP.Get("Call-ID")] = e.Call
	}
	c := e.Call
	if c == nil {
		e.Within = true // of a session that began before this trace did
		return
	}
	number, _ := e.SIP.CSeq()
	if e.Within = c.Accepted != nil && !e.Is(sip.CANCEL); e.Within && e.Is(sip.ACK) {
		// The ACK of a failure belongs to its transaction.
		e.Within = slices.ContainsFunc(t.Events, func(r *Event) bool { return r.Call == c && r.To.Role == e.From.Role && r.accepts(number) })
	}
	_, other := e.contacts()
	switch e.target = *other; {
	case e.Invites():
		c.Invite, c.Provisional = e, nil
		t.Streams = slices.DeleteFunc(t.Streams, func(s *Stream) bool { return s.Call == c })
	case e.Is(sip.BYE) && c.Bye == nil:
		c.Bye = e
	}
	if e.Is(sip.INVITE) || e.Is(sip.UPDATE) {
		e.retarget()
		t.followOffer(e)
	}
}

func (e *Event) accepts(cseq int64) bool {
	if !e.Accepts(sip.INVITE) {
		return false
	}
	number, _ := e.SIP.CSeq()
	return number == cseq
}

func (t *Tracker) openAt(c *Call, index int) *Stream {
	for _, s := range slices.Backward(t.Streams) {
		if s.Call == c && s.index == index && s.ClosedBy == nil {
			return s
		}
	}
	return nil
}

func (t *Tracker) followOffer(e *Event) {
	if e.SDP == nil || !e.fromSender() {
		return
	}
	for i, offered := range e.SDP.Streams {
		s := t.openAt(e.Call, i)
		// A new transfer id puts another file in the line's place (RFC 5547 8.1).
		if s != nil && (!offered.IsOpen() || offered.Get("file-transfer-id") != s.Offered.Get("file-transfer-id")) {
			s.ClosedBy, s = e, nil
		}
		if s == nil && offered.IsOpen() {
			t.Streams = append(t.Streams, &Stream{Call: e.Call, Offered: offered, index: i})
		}
	}
}

func (t *Tracker) followResponse(e *Event) {
	c := e.Call
	if e.Asked == c.Invite && !e.SIP.IsFinal() {
		c.Provisional = e
	}
	if e.Asked.Answer != nil || !e.Accepts(sip.INVITE) && !e.Accepts(sip.UPDATE) {
		return
	}
	if c.Granted = e; c.Accepted == nil {
		c.Accepted = e
	}
	if e.retarget(); e.SDP == nil || e.fromSender() {
		return
	}
	for i, answered := range e.SDP.Streams {
		if s := t.openAt(c, i); s != nil && answered.IsOpen() {
			s.Answered = answered
		}
	}
}
