package lab

import (
	"context"
	"fmt"
	"sync"

	"github.com/mmspec/mmspec/internal/spec/profile"
)

// A LackError says which key the profile lacks for a scenario to run.
type LackError struct{ Reason string }

func (e *LackError) Error() string { return e.Reason }

// A claim is what one scenario needs for itself.
type claim struct {
	users     int
	invalid   bool
	exclusive bool
}

// A pool lends users to scenarios, first come first served. A user is lent again only when there is no fresh one.
type pool struct {
	limit int // 0 for none

	mu       sync.Mutex
	fresh    int
	returned []int
	active   int
	invalid  bool // lent
	alone    bool // the active claim is exclusive
	queue    []*waiter
}

type waiter struct {
	claim
	granted chan []int
}

func newPool(p *profile.Profile) *pool { return &pool{limit: p.UserCount()} }

// take waits until the claim can be met whole, and returns the indexes of its users.
func (p *pool) take(ctx context.Context, c claim) ([]int, error) {
	if p.limit != 0 && c.users > p.limit {
		return nil, &LackError{fmt.Sprintf("the scenario needs %d users, and the profile's users key gives %d", c.users, p.limit)}
	}
	w := &waiter{c, make(chan []int, 1)}
	p.mu.Lock()
	p.queue = append(p.queue, w)
	p.grant()
	p.mu.Unlock()
	select {
	case users := <-w.granted:
		return users, nil
	case <-ctx.Done():
		return nil, ctx.Err() // the run is over, so nobody waits behind us for long
	}
}

func (p *pool) giveBack(c claim, users []int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.active, p.alone, p.invalid = p.active-1, false, p.invalid && !c.invalid
	p.returned = append(p.returned, users...)
	p.grant()
}

func (p *pool) grant() {
	for len(p.queue) > 0 && p.canMeet(p.queue[0].claim) {
		w := p.queue[0]
		users := make([]int, w.users)
		for i := range users {
			if p.limit == 0 || p.fresh < p.limit {
				users[i], p.fresh = p.fresh, p.fresh+1
			} else {
				users[i], p.returned = p.returned[0], p.returned[1:]
			}
		}
		p.queue, p.active, p.alone, p.invalid = p.queue[1:], p.active+1, w.exclusive, p.invalid || w.invalid
		w.granted <- users
	}
}

func (p *pool) canMeet(c claim) bool {
	enough := p.limit == 0 || p.limit-p.fresh+len(p.returned) >= c.users
	return enough && !p.alone && (!c.exclusive || p.active == 0) && (!c.invalid || !p.invalid)
}
