package network

import (
	"crypto/sha256"
	"math/rand/v2"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"

	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// The bounds of an impaired network. Two losses cost a SIP transaction 1.5 s at most, which leaves the rest of
// the 4 s in which an answer must come to the delays of all the messages that lead up to it.
const (
	maxLosses  = 2 // in any lossWindow, on the whole network
	lossWindow = 6 * time.Second

	maxJitter = 30 * time.Millisecond  // of every datagram and segment
	maxHold   = 300 * time.Millisecond // of those that are held up
	maxEcho   = 700 * time.Millisecond // from a datagram to its duplicate

	oneIn = 10 // the odds of a loss, of a duplicate, and of being held up
)

// A Tally counts what impaired networks have done. Several may share one.
type Tally struct {
	Lost, Duplicated, Reordered atomic.Int64 // datagrams
	Held                        atomic.Int64 // segments of streams
}

// An impairment decides the fate of all that crosses one network.
type impairment struct {
	seed  string
	tally *Tally

	mu     sync.Mutex
	losses [maxLosses]time.Time // the latest, oldest first
	routes map[route]*routeState
	closed bool
}

// A route is one direction between two sockets. Each has dice of its own, so that a race between two does not change their fates.
type route struct{ from, to netip.AddrPort }

type routeState struct {
	dice          *rand.Rand
	sent, arrived int // the numbers of the latest datagram, and of the highest that has arrived
}

// Impair makes the network lose, duplicate, reorder and delay datagrams, and delay each stream apart from
// the others, as the seed decides. Call it before any socket is opened.
func (v *Virtual) Impair(seed string, tally *Tally) {
	v.impairment = &impairment{seed: seed, tally: tally, routes: map[route]*routeState{}}
}

// state returns that of a route. The caller holds m.mu.
func (m *impairment) state(r route) *routeState {
	if m.routes[r] == nil {
		m.routes[r] = &routeState{dice: rand.New(rand.NewChaCha8(sha256.Sum256([]byte(m.seed + "/" + r.from.String() + "/" + r.to.String()))))}
	}
	return m.routes[r]
}

func (s *routeState) happens() bool { return s.dice.IntN(oneIn) == 0 }

func (s *routeState) upTo(limit time.Duration) time.Duration {
	return time.Duration(s.dice.Int64N(int64(limit)))
}

func (s *routeState) delay() (d time.Duration, held bool) {
	if s.happens() {
		return maxJitter + s.upTo(maxHold-maxJitter), true
	}
	return s.upTo(maxJitter), false
}

// carry delivers a datagram never, once or twice.
func (m *impairment) carry(r route, deliver func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	s := m.state(r)
	if s.happens() && m.canLose(r) {
		m.tally.Lost.Add(1)
		return
	}
	s.sent++
	number := s.sent
	delay, _ := s.delay()
	m.after(delay, deliver, func() {
		if number < s.arrived {
			m.tally.Reordered.Add(1)
		}
		s.arrived = max(s.arrived, number)
	})
	if s.happens() {
		m.after(delay+s.upTo(maxEcho), deliver, func() { m.tally.Duplicated.Add(1) })
	}
}

// canLose books a loss if the bounds allow one. The caller holds m.mu.
func (m *impairment) canLose(r route) bool {
	cost := 1
	if r.from.Port() == sctp.UDPPort || r.to.Port() == sctp.UDPPort {
		cost = maxLosses // SCTP waits 1 s and then 2 s, so two losses would leave no time
	}
	if time.Since(m.losses[cost-1]) <= lossWindow {
		return false
	}
	for range cost {
		copy(m.losses[:], m.losses[1:])
		m.losses[maxLosses-1] = time.Now()
	}
	return true
}

// after counts a datagram, with m.mu held, and delivers it, unless the network is closed by then.
func (m *impairment) after(delay time.Duration, deliver, count func()) {
	time.AfterFunc(delay, func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		if !m.closed {
			count()
			deliver()
		}
	})
}

// lane returns an uplink for one direction of one stream, which keeps its order whatever the delays.
func (m *impairment) lane(r route) *uplink {
	u := newUplink(r.from.Addr())
	u.delay = func() time.Duration {
		m.mu.Lock()
		defer m.mu.Unlock()
		delay, held := m.state(r).delay()
		if held {
			m.tally.Held.Add(1)
		}
		return delay
	}
	return u
}

func (m *impairment) close() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.closed = true
}
