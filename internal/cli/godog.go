package cli

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/cucumber/godog"

	"github.com/mmspec/mmspec/internal/cli/godogrun"
	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/reports"
)

// Godog makes "godog run" a way in. The words are the arguments of godog's runner. Package godogrun says why it calls exit.
func Godog(tests *godog.TestSuiteContext, words []string, streams Streams, exit func(int)) {
	g := &godogRun{app: &app{Streams: streams}}
	err := g.prepare(words)
	switch {
	case err != nil:
		g.complain(err)
		exit(reports.ExitUsage)
	case len(g.request.Chosen) == 0: // only scenarios of the module's own are selected
	case g.child != nil:
		g.attach(tests)
	default:
		exit(g.launch(words))
	}
}

// A godogRun is a run under godog's command.
type godogRun struct {
	*app
	child   *godogrun.Child // nil in the parent
	args    godogrun.Args
	pickles []*godog.Scenario // those that the user has selected
	kit     *runner.Kit
	request runRequest

	opening sync.Once
	run     *runner.Run
	openErr error
	// stopAhead ends the playing of scenarios that godog has not asked for yet, and ahead waits for that.
	stopAhead context.CancelFunc
	ahead     sync.WaitGroup
}

func (g *godogRun) prepare(words []string) (err error) {
	if testing.Testing() {
		return errors.New("mmspec.Godog is for godog's own command; under \"go test\", call mmspec.Test")
	}
	if g.args, err = godogrun.ParseArgs(words); err != nil {
		return err
	}
	if g.child, err = godogrun.AsChild(); err != nil {
		return err
	}
	if g.child != nil {
		g.args.Tags = g.child.Tags
	}
	if g.kit, err = runner.Load(); err != nil {
		return err
	}
	g.request = requestFromEnvironment(g.args.Paths)
	g.request.Jobs = g.args.Concurrency
	g.request.IsPart = !g.args.NamesAllFeatures()
	if err := g.choose(); err != nil || len(g.request.Chosen) == 0 {
		return err
	}
	return g.request.load()
}

// choose makes godog's selection the run's.
func (g *godogRun) choose() (err error) {
	if g.request.Given, err = g.kit.ReadAmongOthers(g.args.Paths); err != nil {
		return err
	}
	if g.pickles, err = g.args.Pickles(); err != nil {
		return err
	}
	if len(g.pickles) == 0 {
		return errors.New("godog's filter selects no scenario")
	}
	g.request.Chosen = map[*suite.Scenario]bool{}
	for _, pickle := range g.pickles {
		if sc := g.request.Given.Find(pickle); sc != nil {
			g.request.Chosen[sc] = true
		}
	}
	return nil
}

// launch has the child show only the scenarios that will be played, and returns the exit code.
func (g *godogRun) launch(words []string) int {
	played, err := g.kit.WouldPlay(g.request.Options)
	if err != nil {
		g.complain(err)
		return reports.ExitUsage
	}
	var shown, hidden []*godog.Scenario
	for _, pickle := range g.pickles {
		if sc := g.request.Given.Find(pickle); sc == nil || played[sc] {
			shown = append(shown, pickle)
		} else {
			hidden = append(hidden, pickle)
		}
	}
	if len(hidden) > 0 {
		fmt.Fprintf(g.Err, "mmspec: leaving out %s for another role, an undeclared capability or want of MMSPEC_SLOW=1\n", reports.Plural(len(hidden), "scenario"))
	}
	narrowed := godogrun.Narrow(g.args.Tags, shown, hidden)
	code, err := godogrun.Launch{Words: words, Tags: g.args.Tags, Narrowed: narrowed, In: g.In, Out: g.Out, Err: g.Err}.Run()
	if err != nil {
		g.complain(err)
	}
	return code
}

func (g *godogRun) attach(tests *godog.TestSuiteContext) {
	ctx, stop := g.child.Context()
	show := godogrun.Show{Suite: g.request.Given, Play: func(sc *suite.Scenario) runner.Account {
		if err := g.open(ctx); err != nil {
			return runner.Account{Failure: err}
		}
		g.run.Play(sc)
		return g.run.AccountOf(sc)
	}}
	show.Attach(tests.ScenarioContext(), g.kit.Library)
	tests.AfterSuite(func() {
		defer stop()
		if err := g.finish(ctx); err != nil {
			g.complain(err)
			g.code = reports.ExitUsage
		}
		if err := g.child.Report(g.code); err != nil {
			g.complain(err)
		}
	})
}

// open is put off until the first scenario, so that a BeforeSuite hook can start the product.
// Unless the user has told godog how many scenarios to run at once, they are played ahead of it, as "mmspec run" does.
func (g *godogRun) open(ctx context.Context) error {
	g.opening.Do(func() {
		g.run, g.openErr = g.app.open(ctx, g.kit, g.request)
		if g.openErr != nil || g.args.Concurrency != 0 {
			return
		}
		var until context.Context
		until, g.stopAhead = context.WithCancel(context.Background())
		g.ahead.Go(func() { g.run.DriveUntil(until) })
	})
	return g.openErr
}

func (g *godogRun) finish(ctx context.Context) error {
	if err := g.open(ctx); err != nil {
		return err
	}
	if g.stopAhead != nil {
		g.stopAhead()
	}
	g.ahead.Wait()
	return g.conclude(g.run, g.request, &reports.Console{Out: g.Err})
}
