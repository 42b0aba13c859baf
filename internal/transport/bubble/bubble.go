// Package bubble runs code in virtual time, in a testing/synctest bubble, from outside a test.
//
// Inside a bubble the clock moves only when every goroutine waits, so a 32 s timer costs microseconds.
// Three things stop that clock for good: a real socket, a channel made outside, and a wait with a
// contended mutex held. A channel made inside must never be used outside: that is fatal.
package bubble

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"testing"
	"testing/synctest"
	"time"
)

// watchdog is the real time after which a call is taken to have stopped the virtual clock.
const watchdog = 2 * time.Minute

// A Bubble runs one function at a time. Its clock stands still between calls.
type Bubble struct {
	calls   chan func(context.Context)
	results chan error
	ended   chan struct{}
	err     error
	stuck   bool
}

// Start opens a bubble whose clock shows midnight UTC of 1 January 2000, plus the offset.
func Start(offset time.Duration) *Bubble {
	b := &Bubble{calls: make(chan func(context.Context)), results: make(chan error, 1), ended: make(chan struct{})}
	go func() {
		defer close(b.ended)
		// synctest panics when goroutines are left behind or all are blocked.
		b.err = Guard(func() {
			// A zero T works as long as nothing calls a method on it; the canary test watches that.
			synctest.Test(new(testing.T), func(*testing.T) { b.serve(offset) })
		})
	}()
	return b
}

func (b *Bubble) serve(offset time.Duration) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	<-time.After(offset)
	for call := range b.calls {
		err := Guard(func() { call(ctx) })
		synctest.Wait()
		b.results <- err
	}
}

// Do runs f in the bubble, and returns once all that it set off is waiting. A panic comes back as an error.
func (b *Bubble) Do(f func(context.Context)) error {
	if b.stuck {
		return errors.New("the virtual clock has stopped")
	}
	select {
	case b.calls <- f:
	case <-b.ended:
		return b.err
	}
	timer := time.NewTimer(watchdog)
	defer timer.Stop()
	select {
	case err := <-b.results:
		return err
	case <-b.ended:
		return b.err
	case <-timer.C:
		b.stuck = true
		return fmt.Errorf("the virtual clock has stood still for %s", watchdog)
	}
}

// Close ends the bubble. It is an error if goroutines are still blocked in it.
func (b *Bubble) Close() error {
	close(b.calls)
	if b.stuck {
		return nil // Do has reported it
	}
	<-b.ended
	return b.err
}

// Guard runs f and returns its panic, if any, as an error.
func Guard(f func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	f()
	return nil
}
