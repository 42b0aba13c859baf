package network

import (
	"net/netip"
	"sync"
	"time"
)

// An uplink delays all that one host sends, and keeps it in order.
//
// Each host has a latency of its own and sends one thing at a time, so two arrivals
// hardly ever share an instant. In virtual time, that makes a run's order of events repeatable.
type uplink struct {
	latency time.Duration
	delay   func() time.Duration // optional: what to add to the latency, each time

	mu      sync.Mutex
	queue   []func()
	lastDue time.Time
	closed  bool

	delivering sync.Mutex
}

func newUplink(host netip.Addr) *uplink {
	last := time.Duration(host.As4()[3])
	return &uplink{latency: time.Millisecond + last*last*1013*time.Nanosecond}
}

func (u *uplink) send(deliver func()) {
	const gap = 7 * time.Microsecond
	u.mu.Lock()
	defer u.mu.Unlock()
	due := time.Now().Add(u.latency)
	if u.delay != nil {
		due = due.Add(u.delay())
	}
	if next := u.lastDue.Add(gap); next.After(due) {
		due = next
	}
	u.lastDue, u.queue = due, append(u.queue, deliver)
	time.AfterFunc(time.Until(due), u.deliverOldest)
}

// deliverOldest takes from the head of the queue because real timers may run out of order.
func (u *uplink) deliverOldest() {
	u.delivering.Lock()
	defer u.delivering.Unlock()
	u.mu.Lock()
	deliver, closed := u.queue[0], u.closed
	u.queue = u.queue[1:]
	u.mu.Unlock()
	if !closed {
		deliver()
	}
}

func (u *uplink) close() {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.closed = true
}
