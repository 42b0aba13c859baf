package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mmspec/mmspec/internal/runner/gate"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
)

func (r *runRequest) addGateFlags(flags *pflag.FlagSet) {
	flags.StringVar(&r.baseline, "baseline", "", "let through the known faults in this `FILE`, and fail on an entry that no longer holds")
	flags.BoolVar(&r.Gate.UpdateBaseline, "update-baseline", false, "make the baseline agree with this run, or write a first one")
	flags.StringVar(&r.snapshots, "snapshots", "", "fail if the wire messages differ from those recorded in this `DIR`")
	flags.BoolVar(&r.Gate.UpdateSnapshots, "update-snapshots", false, "record this run's wire messages as the snapshots")
}

func (r *runRequest) loadGate() (err error) {
	switch {
	case r.Gate.UpdateBaseline && r.baseline == "":
		return errors.New("--update-baseline needs --baseline FILE")
	case r.Gate.UpdateSnapshots && r.snapshots == "":
		return errors.New("--update-snapshots needs --snapshots DIR")
	}
	if r.baseline != "" {
		r.Gate.Baseline, err = gate.LoadBaseline(r.baseline)
		switch missing := errors.Is(err, fs.ErrNotExist); {
		case missing && r.Gate.UpdateBaseline:
			r.Gate.Baseline, err = gate.NewBaseline(r.baseline), nil
		case missing:
			err = fmt.Errorf("%w; \"mmspec run --update-baseline\" writes one", err)
		}
	}
	if r.snapshots != "" && err == nil {
		r.Gate.Snapshots, err = gate.LoadSnapshots(r.snapshots)
	}
	return err
}

func (a *app) diffCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "diff OLD NEW",
		Short: "Compare the verdicts of two runs",
		Long: `Compare the verdicts of two runs, each given as its folder or its results.json.

It exits with 1 if a verdict is worse, or if something that passed is no longer checked.`,
		Example: "  mmspec diff release-4.1 mmspec-out",
		Args:    cobra.ExactArgs(2),
		RunE: func(_ *cobra.Command, args []string) error {
			old, oldErr := gate.ReadResults(args[0])
			now, newErr := gate.ReadResults(args[1])
			if err := errors.Join(oldErr, newErr); err != nil {
				return err
			}
			changes := gate.Compare(old, now)
			if printChanges(a.Out, old, now, changes); len(changes.Worse) > 0 {
				a.code = reports.ExitFailed
			}
			return nil
		},
	}
}

func printChanges(out io.Writer, old, now *reports.Results, changes gate.Changes) {
	describe := func(r *reports.Results) string {
		return trace.Printable(fmt.Sprintf("%s, %s, %s", r.SUT.Name, r.Started.Format("2006-01-02 15:04 MST"), r.Grade))
	}
	fmt.Fprintf(out, "Old: %s\nNew: %s\n", describe(old), describe(now))
	if old.Suite.Digest != now.Suite.Digest || old.Suite.Version != now.Suite.Version {
		fmt.Fprint(out, "The runs were made with different releases of mmspec, which may explain a change.\n")
	}
	section := func(heading string, list []gate.Change) {
		if len(list) > 0 {
			fmt.Fprintf(out, "\n%s\n", heading)
		}
		for _, change := range list {
			fmt.Fprintf(out, "  %s\n", change)
		}
	}
	section("Worse", changes.Worse)
	section("Better", changes.Better)
	section("No longer judged", changes.Other)
	fmt.Fprintf(out, "\n%d worse, %d better, %d no longer judged\n", len(changes.Worse), len(changes.Better), len(changes.Other))
}
