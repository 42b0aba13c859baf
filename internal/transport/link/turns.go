package link

import (
	"context"
	"sync"
)

// Turns lets transactions take turns, first come first served: a UA has one REGISTER under way,
// and a sender one MESSAGE per URI (RFC 3428 8). The zero value is ready for use.
type Turns struct {
	mu   sync.Mutex
	last chan struct{}
}

// A Turn is one place in the queue.
type Turn struct {
	before <-chan struct{}
	done   chan struct{}
}

// Queue takes the next place. The caller must call Do on it.
func (t *Turns) Queue() Turn {
	t.mu.Lock()
	defer t.mu.Unlock()
	turn := Turn{t.last, make(chan struct{})}
	t.last = turn.done
	return turn
}

// Do runs f once all earlier turns are over, unless ctx ends first.
func (t Turn) Do(ctx context.Context, f func() error) error {
	if t.before != nil {
		select {
		case <-t.before:
		case <-ctx.Done():
			go func() {
				<-t.before
				close(t.done)
			}()
			return ctx.Err()
		}
	}
	defer close(t.done)
	if err := ctx.Err(); err != nil {
		return err
	}
	return f()
}
