package cli

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/features"
	"github.com/mmspec/mmspec/internal/cli/export"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
)

func (a *app) featuresCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "features DIR",
		Short: "Write the embedded feature files into a folder, for godog",
		Long: `Write the embedded feature files into DIR, where godog can read them beside your own.

Run it again after each upgrade of mmspec. It replaces or removes only the files that are as it wrote them.
It exits with 2 if a file that you have edited is no longer based on this release's.`,
		Example: "  mmspec features features",
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return fmt.Errorf("name one folder to write the features into; see \"%s --help\"", cmd.CommandPath())
			}
			return nil
		},
		RunE: func(_ *cobra.Command, args []string) error { return a.writeFeatures(args[0]) },
	}
}

func (a *app) writeFeatures(dir string) error {
	changes, err := export.Write(dir, features.FS())
	if err != nil {
		return fmt.Errorf("the features cannot be written: %w", err)
	}
	fmt.Fprintf(a.Out, "%s: %d written, %d up to date, %d removed, %d edited. Run this again after each upgrade of mmspec.\n",
		dir, len(changes.Written), len(changes.Unchanged), len(changes.Removed), len(changes.Edited))
	for _, name := range changes.Edited {
		why := "you have edited it"
		if slices.Contains(changes.Outdated, name) {
			why = "it is edited, and not based on this release"
		}
		fmt.Fprintf(a.Out, "  kept %s: %s\n", trace.Printable(filepath.Join(dir, name)), why)
	}
	if len(changes.Outdated) > 0 {
		return fmt.Errorf("%s could not be brought up to date; move each aside, run this again, and carry your edits over",
			reports.Plural(len(changes.Outdated), "edited file"))
	}
	return nil
}
