package session

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/msrp"
)

func (t *Tracker) followFrame(e *Event) {
	f := e.MSRP
	switch f.Method {
	case "":
		if e.Asked = t.frames[frameKey{e.To.Role, f.ID}]; e.Asked != nil {
			e.Stream, e.Transfer = e.Asked.Stream, e.Asked.Transfer
			e.followAnswer()
		}
	case msrp.SEND:
		e.Stream = t.streamOf(e)
		t.followChunk(e)
	case msrp.REPORT:
		if e.Stream, e.Transfer = t.streamOf(e), t.messages[f.Get("Message-ID")]; e.Transfer != nil && !e.fromSender() {
			e.followReport()
		}
	}
	if f.Method != "" {
		t.frames[frameKey{e.From.Role, f.ID}] = e
	}
	if e.Stream != nil {
		e.Call = e.Stream.Call
	}
}

// streamOf finds a request's stream by the receiver's URI or, if that is wrong, by the sender's.
func (t *Tracker) streamOf(e *Event) *Stream {
	sender, receiver := e.MSRP.From().End(), e.MSRP.To().End()
	if !e.fromSender() {
		sender, receiver = receiver, sender
	}
	var likely *Stream
	for _, s := range slices.Backward(t.Streams) {
		if receiver.Host != "" && s.Answered.Path().End().Same(receiver) {
			return s
		}
		if likely == nil && sender.Host != "" && s.Offered.Path().End().Same(sender) {
			likely = s
		}
	}
	return likely
}

func (t *Tracker) followChunk(e *Event) {
	f := e.MSRP
	m := t.messages[f.Get("Message-ID")]
	if m == nil && (f.Body == nil || !e.fromSender()) {
		return
	}
	if m == nil {
		m = &Transfer{Stream: e.Stream, First: e}
		m.assembly.Sink, t.messages[f.Get("Message-ID")], t.Transfers = &m.kept, m, append(t.Transfers, m)
	}
	e.Transfer, e.due, m.Latest = m, m.Sum().Size+1, e
	_ = m.assembly.Add(max(f.Range().Start, 1), f) // what cannot be put in order stays incomplete
}

func (e *Event) followAnswer() {
	if e.Asked.Answer == nil {
		e.Asked.Answer = e
	}
	switch m := e.Transfer; {
	case m == nil || !e.AnswersFrame(msrp.SEND):
	case e.MSRP.Status != 200 && m.Failed == nil:
		m.Failed = e
	case e.MSRP.Status == 200 && m.Confirmed == nil && m.Complete() && e.Asked == m.Latest:
		m.Confirmed = e
	}
}

func (e *Event) followReport() {
	m := e.Transfer
	if !e.ReportsSuccess() {
		if m.Failed == nil {
			m.Failed = e
		}
		return
	}
	bytes := e.MSRP.Range()
	if bytes.End == msrp.Unknown && bytes.Total == msrp.Unknown {
		bytes.End = m.Sum().Size // with no range it is on all that has come
	}
	if m.Reports = append(m.Reports, bytes); m.Confirmed == nil && m.Complete() && msrp.Covered(m.Reports) >= m.Sum().Size {
		m.Confirmed = e
	}
}
