package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/internal/cli/doctor"
	"github.com/mmspec/mmspec/internal/cli/starter"
	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/reports"
)

func (a *app) initCommand() *cobra.Command {
	var path string
	var overHTTP bool
	var settings []string
	cmd := &cobra.Command{
		Use:       "init ROLE",
		Short:     "Write a first profile, with comments",
		Long:      "Write a first profile for a product. ROLE is one of " + words(catalog.Roles()) + ".",
		Example:   "  mmspec init hsp --set sut.sip=udp://192.0.2.7:5060",
		Args:      cobra.ExactArgs(1),
		ValidArgs: roleNames(),
		RunE: func(_ *cobra.Command, args []string) error {
			var role catalog.Role
			if err := role.UnmarshalText([]byte(args[0])); err != nil {
				return err
			}
			text, err := starter.Profile(role, overHTTP, settings)
			if err != nil {
				return err
			}
			if path = cmp.Or(path, string(role)+".profile.yaml"); path == "-" {
				_, err = a.Out.Write(text)
				return err
			}
			if err = textfile.Create(path, text, 0o600); err == nil { // it will hold passwords
				fmt.Fprintf(a.Out, "Wrote %[1]s. Fill it in, and then:\n  mmspec doctor --profile %[1]s\n  mmspec run --profile %[1]s\n", path)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&path, "profile", "", "the `FILE` to write, or - for standard output (default ROLE.profile.yaml)")
	cmd.Flags().BoolVar(&overHTTP, "http", false, "for a UA or relay with MM1 over HTTP and WAP push, not SIP")
	cmd.Flags().StringArrayVar(&settings, "set", nil, "fill in a `KEY=VALUE`; may be repeated")
	return cmd
}

func (a *app) doctorCommand() *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:   "doctor --profile FILE",
		Short: "Check a profile against its product, and say how to mend it",
		Long: `Try each address of a profile in both directions, and its credentials, certificates and hooks.

It exits with 1 if it finds a problem. It gives no verdict on conformance.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if path == "" {
				return errors.New("give the profile with --profile; \"mmspec init\" writes one")
			}
			p, err := profile.Load(path)
			if err != nil {
				return err
			}
			kit, err := runner.Load()
			if err != nil {
				return err
			}
			fmt.Fprintf(a.Out, "Trying %s\n\n", p.Name)
			checks, err := doctor.Examine(cmd.Context(), kit, p, runner.Terminal{In: a.In, Out: a.Err})
			if err == nil {
				a.printChecks(checks, path, cmd.Context().Err() != nil)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&path, "profile", "", "the `FILE` that describes the product")
	return cmd
}

func (a *app) printChecks(checks []doctor.Check, path string, interrupted bool) {
	for _, check := range checks {
		fmt.Fprintf(a.Out, "%-8s %s\n", check.State, check.What)
		if check.Found != "" {
			fmt.Fprintf(a.Out, "         found: %s\n", strings.TrimPrefix(check.Found, "found: "))
		}
		if check.Mend != "" {
			fmt.Fprintf(a.Out, "         to do: %s\n", check.Mend)
		}
	}
	switch {
	case interrupted:
		a.code = reports.ExitUnjudged
		fmt.Fprint(a.Out, "\nInterrupted.\n")
	case slices.ContainsFunc(checks, func(c doctor.Check) bool { return c.State == doctor.Problem }):
		a.code = reports.ExitFailed
		fmt.Fprint(a.Out, "\nMend the first problem, and try again: it may cause the others.\n")
	default:
		fmt.Fprintf(a.Out, "\nNo problem was found. Next: mmspec run --profile %s\n", path)
	}
}
