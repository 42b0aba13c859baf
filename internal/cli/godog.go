package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"os"
	"slices"
	"strings"

	"github.com/cucumber/godog"
	"github.com/spf13/pflag"

	"github.com/mmspec/mmspec/reports"
)

// Godog makes "godog run" a way in. The arguments are those of godog's own runner.
//
// godog exits with 0 on an undefined step, an empty selection, a signal, or failures under its events format,
// and gives its hooks no say in the exit code. So wherever it would be wrong, Godog calls exit.
func Godog(ctx context.Context, tests *godog.TestSuiteContext, args []string, streams Streams, exit func(int)) {
	a := &app{Streams: streams}
	var options godog.Options
	known, flags := flag.NewFlagSet("godog", flag.ContinueOnError), pflag.NewFlagSet("godog", pflag.ContinueOnError)
	godog.BindFlags("", known, &options)
	flags.AddGoFlagSet(known)
	_ = flags.Parse(args) // godog has parsed them already
	request := runRequest{profile: os.Getenv("MMSPEC_PROFILE"), out: cmp.Or(os.Getenv("MMSPEC_OUT"), defaultOut)}
	request.Features, request.Seed, request.Slow = flags.Args(), 1, os.Getenv("MMSPEC_SLOW") == "1"
	request.baseline, request.snapshots = os.Getenv("MMSPEC_BASELINE"), os.Getenv("MMSPEC_SNAPSHOTS")
	request.KeyLog = os.Getenv("MMSPEC_KEYLOG") == "1"
	if len(request.Features) == 0 {
		request.Features = []string{"features"}
	}
	run, err := a.open(ctx, &request)
	if err != nil {
		a.complain(err)
		exit(reports.ExitUsage)
		return
	}
	finish := func(console *reports.Console) {
		err := a.conclude(run, request, console)
		if console != nil && !run.WasDriven() {
			err = errors.Join(err, errors.New("godog's filter selects no scenario"))
		}
		if err != nil {
			a.complain(err)
			a.code = reports.ExitUsage
		}
		// Leaving it to godog, where that is safe, lets it print its summary and write its own files.
		godogFails := err == nil && run.HasComplained() && !slices.Contains(strings.Split(options.Format, ","), "events")
		if a.code != reports.ExitOK && !godogFails {
			exit(a.code)
		}
	}
	if run.Unreachable() != nil {
		finish(nil)
		return
	}
	run.Attach(tests)
	tests.AfterSuite(func() { finish(&reports.Console{Out: a.Err}) })
}
