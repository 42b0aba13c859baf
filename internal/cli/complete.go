package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/internal/spec/catalog"
)

func roleNames() []string {
	var names []string
	for _, role := range catalog.Roles() {
		names = append(names, string(role))
	}
	return names
}

// completeIDs offers the first cell of each row of the listings.
func completeIDs(listings ...string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		var ids []cobra.Completion
		for _, what := range listings {
			rows, err := listing(what)
			if err != nil {
				return nil, cobra.ShellCompDirectiveError
			}
			for _, r := range rows {
				ids = append(ids, r.cells[0])
			}
		}
		return slices.DeleteFunc(ids, func(id string) bool { return !strings.HasPrefix(id, typed) }), cobra.ShellCompDirectiveNoFileComp
	}
}

// addCompletions teaches the shell what the flags and arguments of each command take.
func addCompletions(root *cobra.Command) {
	roles, ids := cobra.FixedCompletions(roleNames(), cobra.ShellCompDirectiveNoFileComp), completeIDs("requirements", "scenarios")
	folders := cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	yaml := cobra.FixedCompletions([]string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt)
	flags := map[string]cobra.CompletionFunc{
		"role": roles, "only": ids, "skip": ids, "mutant": completeIDs("mutants", "dialects"),
		"profile": yaml, "baseline": yaml, "out": folders, "snapshots": folders,
	}
	arguments := map[string]cobra.CompletionFunc{"serve": roles, "explain": ids, "verify": folders, "features": folders}
	for _, cmd := range root.Commands() {
		for name, complete := range flags {
			_ = cmd.RegisterFlagCompletionFunc(name, complete) // it fails for a command that lacks the flag
		}
		cmd.ValidArgsFunction = arguments[cmd.Name()]
	}
}
