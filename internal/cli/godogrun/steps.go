package godogrun

import (
	"context"
	"errors"
	"fmt"

	"github.com/cucumber/godog"

	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/steps"
)

// A Show lets godog go through the steps of scenarios that mmspec plays whole. Only at a scenario's end is it known
// which step a finding belongs to.
type Show struct {
	Suite *suite.Suite
	// Play returns how a scenario went, once it has ended.
	Play func(*suite.Scenario) runner.Account
}

// A showing is one scenario on its way through godog.
type showing struct {
	scenario *suite.Scenario
	account  runner.Account
	next     int
}

type showingKey struct{}

// Attach gives godog the phrases, and the hook that starts each scenario.
func (s Show) Attach(scenarios *godog.ScenarioContext, library *steps.Library) {
	scenarios.Before(s.before)
	known := map[string]bool{}
	for _, d := range library.Definitions {
		if !known[d.Phrase] {
			known[d.Phrase] = true
			scenarios.Step(d.Pattern, s.step)
		}
	}
}

func (s Show) before(ctx context.Context, pickle *godog.Scenario) (context.Context, error) {
	sc := s.Suite.Find(pickle)
	if sc == nil {
		return ctx, nil // it is the module's own
	}
	return context.WithValue(ctx, showingKey{}, &showing{scenario: sc}), nil
}

// step is every phrase's handler. The scenario is played in its first step, which comes after all the user's Before hooks.
func (s Show) step(ctx context.Context) error {
	current, ok := ctx.Value(showingKey{}).(*showing)
	if !ok {
		return errors.New("a step of mmspec needs a scenario with the tags @id:NAME and @sut:ROLE")
	}
	index := current.next
	current.next++
	if index == 0 {
		current.account = s.Play(current.scenario)
	}
	switch account := current.account; {
	case index != account.Step:
		return nil
	case account.Excuse != "":
		// godog counts a skipped scenario as passed, and with --strict fails a pending one. One that is both is neither.
		return fmt.Errorf("%s (%w, %w)", account.Excuse, godog.ErrPending, godog.ErrSkip)
	default:
		return account.Failure
	}
}
