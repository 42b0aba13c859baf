package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/reports"
)

// A runRequest is a run as the flags, or the environment, ask for it.
type runRequest struct {
	runner.Options
	profile             string
	out                 string
	strict              bool
	baseline, snapshots string
	signing             signing
}

func (a *app) runCommand() *cobra.Command {
	var request runRequest
	cmd := &cobra.Command{
		Use:   "run [FEATURES...]",
		Short: "Run scenarios against a product, or against the built-in SUT",
		Long: `Run scenarios against the product that a profile describes or, without one, against the built-in SUT.

FEATURES are feature files or folders; the default is the embedded suite.
A PREFIX is a scenario id, or the start of a requirement id cut at a dot or hyphen.`,
		Example: "  mmspec run --profile hsp.yaml --only MM1SIP-3.2.1",
		RunE: func(cmd *cobra.Command, features []string) error {
			if request.Features = features; request.Jobs < 0 || cmd.Flags().Changed("jobs") && request.Jobs == 0 {
				return errors.New("--jobs must be 1 or more")
			}
			// An unset variable in a CI job must not switch a check off.
			for _, name := range []string{"profile", "baseline", "snapshots", "sign"} {
				if flag := cmd.Flag(name); flag.Changed && flag.Value.String() == "" {
					return fmt.Errorf("--%s is empty; leave it out to run without one", name)
				}
			}
			return a.run(cmd.Context(), request)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&request.profile, "profile", "", "the `FILE` that describes the product")
	flags.StringArrayVar(&request.With, "with", nil, "run the features in this `PATH` beside the embedded ones; may be repeated")
	flags.Var(roleFlag{&request.Role}, "role", "run only the scenarios of this `ROLE`")
	flags.StringSliceVar(&request.Only, "only", nil, "run only what matches this `PREFIX`; may be repeated")
	flags.StringSliceVar(&request.Skip, "skip", nil, "leave out what matches this `PREFIX`; may be repeated")
	flags.BoolVar(&request.Slow, "slow", false, "also run scenarios that wait for more than 5 s")
	flags.BoolVar(&request.strict, "strict", false, "also fail on a warning, and on a shall that was not run")
	flags.StringVar(&request.out, "out", defaultOut, "the `DIR` for the reports")
	flags.IntVar(&request.Jobs, "jobs", 0, "run `N` scenarios at once (default 16 against a product, else one per core)")
	flags.Uint64Var(&request.Seed, "seed", 1, "the seed `N` of the built-in SUT's tags, nonces and other random values")
	flags.BoolVar(&request.KeyLog, "keylog", false, "also write trace.keylog, with which Wireshark and \"mmspec check\" can read TLS")
	request.addGateFlags(flags)
	request.signing.addFlags(flags)
	return cmd
}

func (a *app) run(ctx context.Context, request runRequest) error {
	kit, err := runner.Load()
	if err != nil {
		return err
	}
	if err := request.load(); err != nil {
		return err
	}
	run, err := a.open(ctx, kit, request)
	if err != nil {
		return err
	}
	console := a.console()
	if run.Unreachable() != nil {
		return a.conclude(run, request, nil)
	}
	name := "the built-in SUT"
	if request.Profile != nil {
		if name = request.Profile.Name; request.Profile.Hooks.Prompt {
			console.Width = 0 // a line of progress would overwrite the prompt
		}
	}
	console.Begin(name, run.Size())
	run.Progress = console
	run.Drive()
	return a.conclude(run, request, console)
}

// load reads the files that the request names, and finds out whether the reports can be written.
func (r *runRequest) load() (err error) {
	if r.profile != "" {
		if r.Profile, err = profile.Load(r.profile); err != nil {
			return err
		}
	}
	return errors.Join(r.loadGate(), r.signing.load(r.out, r.profile), checkWritable(r.out))
}

func (a *app) open(ctx context.Context, kit *runner.Kit, request runRequest) (*runner.Run, error) {
	request.Capture = true
	request.SpoolIn = request.out
	return kit.Open(ctx, request.Options, runner.Terminal{In: a.In, Out: a.Err})
}

// conclude writes the reports and sets the exit code. Without a console it says only why the SUT was not reached.
func (a *app) conclude(run *runner.Run, request runRequest, console *reports.Console) error {
	results, stopErr := run.Finish()
	gateErr := run.Compare(results)
	err := run.Write(request.out, results, request.strict)
	if err == nil && request.signing.key != nil {
		err = request.writeBundle(run)
	}
	if console != nil {
		console.Summary(results, request.out)
	}
	if results.Unreachable != "" {
		a.complain(fmt.Errorf("%s; check that it is running, and the addresses in %s", results.Unreachable, request.profile))
	}
	if stopErr != nil {
		a.complain(stopErr)
	}
	a.code = results.ExitCode(request.strict)
	if gateErr != nil && results.IsCutShort() {
		a.complain(gateErr) // the exit code tells of the cause
		return err
	}
	return errors.Join(gateErr, err)
}

func (a *app) selftestCommand() *cobra.Command {
	var all bool
	var only []string
	var out string
	cmd := &cobra.Command{
		Use:   "selftest",
		Short: "Show that each check can fail, and that correct dialects pass",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			kit, err := runner.Load()
			if err != nil {
				return err
			}
			selftest, err := kit.Selftest(only)
			if err = errors.Join(err, checkWritable(out)); err != nil {
				return err
			}
			console := a.console()
			console.BeginSelftest(selftest.Size())
			selftest.Progress, selftest.All = console, all
			report := selftest.Run(cmd.Context())
			console.SelftestSummary(report, out)
			a.code = report.ExitCode()
			return report.Write(out)
		},
	}
	cmd.Flags().StringSliceVar(&only, "only", nil, "try only this variant, or the mutants of what matches this `PREFIX`; may be repeated")
	cmd.Flags().BoolVar(&all, "all", false, "run each variant through every scenario of its roles, not only through those picked for it")
	cmd.Flags().StringVar(&out, "out", defaultOut, "the `DIR` for selftest.json")
	return cmd
}
