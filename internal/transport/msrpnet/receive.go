package msrpnet

import (
	"cmp"
	"context"
	"crypto/sha256"
	"hash"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

// Limits on what a session takes in.
const (
	// MaxKept is the most content that a delivery holds. Of more, it has only the size and the hash.
	MaxKept = 2 << 20
	// maxArriving is how many messages may be unfinished at a time.
	maxArriving = 16
)

// An Inbox is how a session treats the messages that arrive. The zero value accepts them all, and keeps none.
type Inbox struct {
	// Admit gives the status of each chunk, by its headers and the position of its last byte so far.
	Admit   func(chunk *msrp.Frame, end int64) int
	Deliver func(Delivery)
	// ReportEach sends a success report on each chunk, not one on the whole message.
	ReportEach bool
	// Delay holds back each response, and ReportDelay any report that follows it.
	Delay, ReportDelay time.Duration
	// Fail, if not 0, is the status of a failure report that follows each whole message.
	Fail int
	// Insistent refuses a chunk also when its sender has asked to hear of no failure.
	Insistent bool
	// KeepAlive sends a SEND with no body back when a message begins.
	KeepAlive bool
}

// A Delivery is a whole message, with any message/cpim taken off.
type Delivery struct {
	Type, Disposition string
	Content           []byte // nil if there is more than MaxKept
	Size              int64
	SHA256            [sha256.Size]byte
}

// An arrival is a message that has begun to arrive.
type arrival struct {
	assembly msrp.Assembly
	first    msrp.Frame
	delivery Delivery
	sum      hash.Hash // nil until the start of the content is known
}

// Write holds the start of a message until any wrapper must have passed.
func (a *arrival) Write(data []byte) (int, error) {
	d := &a.delivery
	if d.Size += int64(len(data)); d.Size <= MaxKept || a.sum == nil {
		d.Content = append(d.Content, data...)
	}
	if a.sum != nil {
		a.sum.Write(data)
	} else if d.Size >= msrp.MaxHeadSize {
		a.unwrap()
	}
	if d.Size > MaxKept {
		d.Content = nil
	}
	return len(data), nil
}

func (a *arrival) unwrap() {
	d := &a.delivery
	d.Type, d.Disposition = a.first.Get("Content-Type"), a.first.Get("Content-Disposition")
	if mime.ParseType(d.Type).Media == msrp.CPIM {
		_, inner := msrp.Unwrap(d.Content)
		d.Type, d.Disposition = inner.Get("Content-Type"), cmp.Or(inner.Get("Content-Disposition"), d.Disposition)
		d.Content, d.Size = inner.Body, int64(len(inner.Body))
	}
	a.sum = sha256.New()
	a.sum.Write(d.Content)
}

func (a *arrival) finish() Delivery {
	if a.sum == nil {
		a.unwrap()
	}
	a.sum.Sum(a.delivery.SHA256[:0])
	return a.delivery
}

func (s *Session) receive(ctx context.Context, c *Conn, piece *msrp.Piece) {
	id, bytes := piece.Get("Message-ID"), piece.Range()
	start := max(bytes.Start, 1)
	bytes.End = start + piece.Skipped + piece.Size() - 1
	status := s.take(piece, start+piece.Skipped, bytes.End)
	a := s.arriving[id]
	whole := status == 200 && a != nil && a.assembly.Complete()
	if whole || status != 200 || piece.Flag == msrp.Aborted {
		delete(s.arriving, id)
	}
	if !piece.Final {
		return
	}
	if whole && s.inbox.Deliver != nil {
		s.inbox.Deliver(a.finish())
	}
	if whole && !s.inbox.ReportEach {
		bytes = msrp.Range{Start: 1, End: a.assembly.Sum().Size, Total: a.assembly.Sum().Size}
	}
	reports := whole && s.inbox.Fail != 0 && piece.FailureReport() != "no" ||
		piece.WantsReport() && (whole || s.inbox.ReportEach && status == 200 && a != nil)
	chunk := &msrp.Frame{ID: piece.ID, Method: piece.Method, Headers: piece.Headers}
	if s.inbox.KeepAlive && start == 1 {
		_ = c.Post(ctx, s.empty(piece.From())) // the sender has gone
	}
	if s.inbox.Insistent && status != 200 {
		chunk.Set("Failure-Report")
	}
	s.after(ctx, s.inbox.Delay, func(ctx context.Context) {
		if c.Answer(ctx, chunk, status); reports {
			s.after(ctx, s.inbox.ReportDelay, func(ctx context.Context) {
				_ = c.Post(ctx, chunk.Report(s.endpoint.config.IDs.Token(), cmp.Or(s.inbox.Fail, 200), bytes)) // the sender has gone
			})
		}
	})
}

func (s *Session) after(ctx context.Context, delay time.Duration, task func(context.Context)) {
	if delay > 0 {
		s.endpoint.tasks.After(delay, task)
	} else {
		task(ctx)
	}
}

// take adds a piece to its message, and returns the status of its chunk.
func (s *Session) take(piece *msrp.Piece, start, end int64) int {
	if piece.Body == nil && s.arriving[piece.Get("Message-ID")] == nil {
		return 200 // it only binds the connection, or keeps it alive
	}
	if s.inbox.Admit != nil {
		if status := s.inbox.Admit(&piece.Frame, end); status != 200 {
			return status
		}
	}
	a := s.arriving[piece.Get("Message-ID")]
	if a == nil {
		if len(s.arriving) == maxArriving {
			return 413
		}
		a = &arrival{first: msrp.Frame{Headers: piece.Headers}}
		a.assembly.Sink, s.arriving[piece.Get("Message-ID")] = a, a
	}
	if a.assembly.Add(start, &piece.Frame) != nil {
		return 413
	}
	return 200
}
