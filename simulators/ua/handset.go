package ua

import (
	"context"
	"errors"
	"time"
)

// Attach switches the agent on: it registers, and keeps its registration alive. It returns at once.
func (a *Agent) Attach() {
	a.mu.Lock()
	defer a.mu.Unlock()
	s := a.session
	if s.detach != nil {
		return
	}
	detach := make(chan struct{})
	if s.detach = detach; a.endpoint == nil {
		s.registeredUntil = time.Now().AddDate(100, 0, 0) // MM1 over HTTP has no registration
		return
	}
	a.run(s, func(ctx context.Context) {
		a.stayRegistered(ctx, s, detach)
		a.mu.Lock()
		defer a.mu.Unlock()
		if s.detach == detach && s.available() != nil {
			s.detach = nil // it has given up, and may be attached again
		}
	})
}

// run starts a task that ends when the agent is switched off or its device closes.
func (a *Agent) run(s *session, task func(context.Context)) {
	a.config.Tasks.Go(func(closing context.Context) {
		ctx, cancel := context.WithCancel(s.power)
		defer cancel()
		defer context.AfterFunc(closing, cancel)()
		task(ctx)
	})
}

func (a *Agent) stayRegistered(ctx context.Context, s *session, detach <-chan struct{}) {
	expires := int64(Wanted)
	for {
		response, err := a.Register(ctx, Attempt{Expires: expires})
		if err != nil {
			return
		}
		if least, ok := response.Number("Min-Expires"); response.Status == 423 && ok && least > expires {
			expires = least
			continue
		}
		a.mu.Lock()
		left := time.Until(s.registeredUntil)
		a.mu.Unlock()
		if !response.IsSuccess() || left <= 0 || !awaitRefresh(ctx, left*2/3, s.retry, detach) {
			return
		}
	}
}

// awaitRefresh reports true when it is time to register again, which a denial may bring forward.
func awaitRefresh(ctx context.Context, after time.Duration, retry <-chan time.Duration, detach <-chan struct{}) bool {
	due := time.Now().Add(after)
	timer := time.NewTimer(after)
	defer timer.Stop()
	for {
		select {
		case wait := <-retry:
			timer.Reset(min(wait, time.Until(due)))
		case <-timer.C:
			return true
		case <-detach:
			return false
		case <-ctx.Done():
			return false
		}
	}
}

// Detach de-registers once the exchanges under way are over (3.2.1.2). It returns at once.
func (a *Agent) Detach() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	s := a.session
	if s.detach == nil {
		return errors.New("the user is not registered")
	}
	close(s.detach)
	s.detach, s.service.barred = nil, true
	if a.endpoint != nil {
		a.start(s, func(ctx context.Context) error {
			_, err := a.Register(ctx, Attempt{})
			return err
		})
	}
	return nil
}

// Reset switches the agent off without a word to the network, and makes it forget the session.
func (a *Agent) Reset() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.session.switchOff()
	a.session = newSession(a.config.IDs)
}
