package msrpnet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"sync"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/msrp"
)

const (
	// maxReports is how many success reports on one message are remembered.
	maxReports = 1 << 16
	// reportTime is how long a sender waits for a success report.
	reportTime = 2 * time.Minute
)

// A Message is one to be sent.
type Message struct {
	Type    string
	Headers []mime.Header // such as Success-Report and Content-Disposition, for every chunk
	Content io.Reader
	Size    int64
	// Chunk is the size of a chunk. By default it is 2048 bytes, or as much as keeps a message to 256 chunks, up to 1 MiB.
	Chunk int
	// Window is how many chunks may await their responses. The default is 8.
	Window int
	// Unsized writes * for the end and the total of each Byte-Range.
	Unsized bool
}

// A RefusalError is a failure response or a failure report.
type RefusalError struct{ Status int }

func (r RefusalError) Error() string {
	return fmt.Sprintf("MSRP %d %s", r.Status, msrp.Comment(r.Status))
}

// Chunks cuts a message into SEND requests, reading its content as it goes.
func (s *Session) Chunks(m Message) iter.Seq2[*msrp.Frame, error] {
	e := s.endpoint
	e.mu.Lock()
	to := s.peer
	e.mu.Unlock()
	id, size := e.config.IDs.Token(), int64(cmp.Or(m.Chunk, int(min(max(m.Size/256, msrp.MaxUninterrupted), 1<<20))))
	return func(yield func(*msrp.Frame, error) bool) {
		for sent, last := int64(0), false; !last; sent += size {
			f := msrp.NewRequest(e.config.IDs.Token(), msrp.SEND, to, msrp.Path{s.own})
			f.Body, last = make([]byte, min(size, m.Size-sent)), sent+size >= m.Size
			if _, err := io.ReadFull(m.Content, f.Body); err != nil {
				yield(nil, fmt.Errorf("cannot read the content: %w", err))
				return
			}
			for msrp.Collides(f.Body, f.ID) {
				f.ID = e.config.IDs.Token()
			}
			if !last {
				f.Flag = msrp.More
			}
			f.Set("Message-ID", id)
			m.describe(f, sent)
			if !yield(f, nil) {
				return
			}
		}
	}
}

func (m Message) describe(f *msrp.Frame, sent int64) {
	bytes := msrp.Range{Start: sent + 1, End: sent + f.Size(), Total: m.Size}
	if m.Unsized {
		bytes.Total = msrp.Unknown
	}
	if m.Unsized || f.Size() > msrp.MaxUninterrupted {
		bytes.End = msrp.Unknown
	}
	f.Set("Byte-Range", bytes.String())
	for _, h := range m.Headers {
		f.Set(h.Name, h.Value)
	}
	f.Set("Content-Type", m.Type)
}

// Empty returns a SEND with no body, which only binds the session to its connection.
func (s *Session) Empty() *msrp.Frame {
	e := s.endpoint
	e.mu.Lock()
	defer e.mu.Unlock()
	return s.empty(s.peer)
}

func (s *Session) empty(to msrp.Path) *msrp.Frame {
	e := s.endpoint
	f := msrp.NewRequest(e.config.IDs.Token(), msrp.SEND, to, msrp.Path{s.own})
	f.Set("Message-ID", e.config.IDs.Token())
	f.Set("Byte-Range", "1-0/0")
	return f
}

var errUnconnected = errors.New("the MSRP session has no connection")

// Post sends a frame over the session's connection, and waits for no response.
func (s *Session) Post(ctx context.Context, f *msrp.Frame) error {
	c := s.connection()
	if c == nil {
		return errUnconnected
	}
	return c.Post(ctx, f)
}

// A transfer is what has come back on a message that is being sent.
type transfer struct {
	changed chan struct{}

	mu       sync.Mutex
	open     int // chunks that await their responses
	refusal  int
	reported []msrp.Range
}

func (t *transfer) update(change func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	change()
	select {
	case t.changed <- struct{}{}:
	default:
	}
}

func (t *transfer) answered(response *msrp.Frame) {
	t.update(func() {
		if t.open--; response.Status != 200 {
			t.refusal = response.Status
		}
	})
}

func (s *Session) reported(report *msrp.Frame) {
	s.endpoint.mu.Lock()
	t := s.sending[report.Get("Message-ID")]
	s.endpoint.mu.Unlock()
	if t == nil {
		return
	}
	t.update(func() {
		if status := report.Reported(); status != 200 {
			t.refusal = cmp.Or(status, 400)
		} else if len(t.reported) < maxReports {
			t.reported = append(t.reported, report.Range())
		}
	})
}

// await waits until a condition holds or the message is refused. It gives up when nothing has come back for the given time.
func (t *transfer) await(ctx context.Context, c *Conn, limit time.Duration, holds func() bool) error {
	for closed := false; ; {
		t.mu.Lock()
		done, refusal := holds(), t.refusal
		t.mu.Unlock()
		switch {
		case refusal != 0:
			return RefusalError{refusal}
		case done:
			return nil
		case closed:
			return errors.New("the MSRP connection was closed")
		}
		select {
		case <-t.changed:
		case <-c.closed:
			closed = true
		case <-time.After(limit):
			return fmt.Errorf("no MSRP response or report for %s: %w", limit, context.DeadlineExceeded)
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// Send sends a message, and waits for the responses and the success reports that it has asked for.
// It stops at the first refusal. Messages that are sent at the same time take turns chunk by chunk.
func (s *Session) Send(ctx context.Context, m Message) error {
	c := s.connection()
	if c == nil {
		return errUnconnected
	}
	t := &transfer{changed: make(chan struct{}, 1)}
	var latest *msrp.Frame
	var cleanups []func()
	defer func() {
		for _, cleanup := range slices.Backward(cleanups) {
			cleanup()
		}
	}()
	for f, err := range s.Chunks(m) {
		if err = cmp.Or(err, t.await(ctx, c, transactionTime, func() bool { return t.open < cmp.Or(m.Window, 8) })); err != nil {
			return err
		}
		if latest == nil {
			cleanups = append(cleanups, s.follow(f.Get("Message-ID"), t))
		}
		if latest = f; f.Expects(200) {
			t.update(func() { t.open++ })
		}
		cleanups = append(cleanups, c.expect(f.ID, t.answered))
		if err := c.Post(ctx, f); err != nil {
			return err
		}
	}
	if err := t.await(ctx, c, transactionTime, func() bool { return t.open <= 0 }); err != nil || !latest.WantsReport() {
		return err
	}
	return t.await(ctx, c, reportTime, func() bool { return len(t.reported) > 0 && msrp.Covered(t.reported) >= m.Size })
}

// follow has the reports on a message go to its transfer, until forget is called.
func (s *Session) follow(id string, t *transfer) (forget func()) {
	e := s.endpoint
	e.mu.Lock()
	defer e.mu.Unlock()
	s.sending[id] = t
	return func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		delete(s.sending, id)
	}
}
