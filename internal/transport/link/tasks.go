package link

import (
	"context"
	"io"
	"net"
	"sync"
	"time"
)

// MaxConnections is how many streams one listener serves at a time.
const MaxConnections = 1024

// Tasks are the goroutines of one simulator, which all end when it is closed.
type Tasks struct {
	ctx    context.Context
	cancel context.CancelFunc
	mu     sync.Mutex
	group  sync.WaitGroup
}

// NewTasks returns an empty set.
func NewTasks() *Tasks {
	t := &Tasks{}
	t.ctx, t.cancel = context.WithCancel(context.Background())
	return t
}

// Go runs a task, unless the set is closed.
func (t *Tasks) Go(task func(context.Context)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.ctx.Err() == nil {
		t.group.Go(func() { task(t.ctx) })
	}
}

// After runs a task when a protocol timer has run out.
func (t *Tasks) After(d time.Duration, task func(context.Context)) {
	t.Go(func(ctx context.Context) {
		if Pause(ctx, d) {
			task(ctx)
		}
	})
}

// Own closes a socket when the set is closed.
func (t *Tasks) Own(socket io.Closer) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.group.Go(func() {
		<-t.ctx.Done()
		socket.Close()
	})
}

// Accept serves each connection of a listener in a task of its own, and closes it after.
func (t *Tasks) Accept(listener net.Listener, serve func(context.Context, net.Conn)) {
	slots := make(chan struct{}, MaxConnections)
	t.Own(listener)
	t.Go(func(context.Context) {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			if len(slots) == cap(slots) {
				conn.Close()
				continue
			}
			slots <- struct{}{}
			stop := context.AfterFunc(t.ctx, func() { conn.Close() })
			t.Go(func(ctx context.Context) {
				defer func() { stop(); conn.Close(); <-slots }()
				serve(ctx, conn)
			})
		}
	})
}

// Done is closed when the set is.
func (t *Tasks) Done() <-chan struct{} { return t.ctx.Done() }

// Close ends the tasks and waits for them.
func (t *Tasks) Close() {
	t.mu.Lock()
	t.cancel()
	t.mu.Unlock()
	t.group.Wait()
}

// Pause lets a protocol timer run. It reports false if ctx ended first.
func Pause(ctx context.Context, d time.Duration) bool {
	if d <= 0 {
		return ctx.Err() == nil
	}
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return true
	case <-ctx.Done():
		return false
	}
}
