package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
)

// A row is one line of a listing, with what it can be selected by.
type row struct {
	roles []catalog.Role
	ids   []string
	cells []string
}

func (a *app) listCommand() *cobra.Command {
	var role catalog.Role
	var only []string
	cmd := &cobra.Command{
		Use:       "list [scenarios|requirements|steps|mutants|dialects]",
		Short:     "List the scenarios, or the requirements, steps, mutants or dialects",
		ValidArgs: []string{"scenarios", "requirements", "steps", "mutants", "dialects"},
		Args:      cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			what := append(args, "scenarios")[0]
			if !slices.Contains(cmd.ValidArgs, what) {
				return fmt.Errorf("%q cannot be listed; allowed: %s", what, strings.Join(cmd.ValidArgs, ", "))
			}
			rows, err := listing(what)
			if err != nil {
				return err
			}
			rows = slices.DeleteFunc(rows, func(r row) bool { return !r.matches(role, only) })
			if len(rows) == 0 {
				return fmt.Errorf("the selection holds no %s", what)
			}
			return printRows(a.Out, rows)
		},
	}
	cmd.Flags().Var(roleFlag{&role}, "role", "list only what concerns this `ROLE`")
	cmd.Flags().StringSliceVar(&only, "only", nil, "list only what matches this `PREFIX`; may be repeated")
	return cmd
}

func (r row) matches(role catalog.Role, only []string) bool {
	named := slices.ContainsFunc(only, func(prefix string) bool {
		return slices.ContainsFunc(r.ids, func(id string) bool { return catalog.HasPrefix(id, prefix) })
	})
	return (role == "" || slices.Contains(r.roles, role)) && (len(only) == 0 || named)
}

func printRows(out io.Writer, rows []row) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, r := range rows {
		fmt.Fprintln(table, strings.Join(r.cells, "\t"))
	}
	return table.Flush()
}

func listing(what string) ([]row, error) {
	kit, err := runner.Load()
	if err != nil {
		return nil, err
	}
	var rows []row
	add := func(role catalog.Role, ids []string, cells ...string) {
		rows = append(rows, row{[]catalog.Role{role}, ids, cells})
	}
	switch what {
	case "scenarios":
		for _, sc := range kit.Suite.Scenarios {
			add(sc.Role, append([]string{sc.ID}, sc.Requirements...), sc.ID, string(sc.Role), sc.Name+" ["+strings.Join(sc.Requirements, " ")+"]")
		}
	case "requirements":
		for _, r := range kit.Catalog.All {
			add(r.Role, []string{r.ID}, r.ID, string(r.Role), string(r.Level), r.Text)
		}
	case "steps":
		for _, d := range kit.Library.Manual() {
			phrase := d.Phrase
			if len(d.Rules) > 0 {
				phrase += "  [decides " + strings.Join(d.Rules, " or ") + "]"
			}
			add(d.Role, d.Rules, "@sut:"+string(d.Role), phrase)
		}
		for _, p := range kit.Protocols.Parameters() {
			rows = append(rows, row{roles: catalog.Roles(), cells: []string{p.Name, p.Means}})
		}
	default:
		return variantRows(kit, what == "mutants")
	}
	return rows, nil
}

func variantRows(kit *runner.Kit, mutants bool) ([]row, error) {
	set, err := variant.Load(kit.Catalog)
	if err != nil {
		return nil, err
	}
	variants := set.Dialects
	if mutants {
		variants = set.Mutants
	}
	var rows []row
	for _, v := range variants {
		rows = append(rows, row{v.Roles, []string{v.ID, v.Breaks}, []string{v.ID, strings.TrimSpace(words(v.Roles) + "\t" + v.Breaks)}})
	}
	return rows, nil
}

func words[T ~string](values []T) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ", ")
}

func (a *app) explainCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "explain ID",
		Short:   "Show one requirement in full, with its scenarios and mutants, or one scenario",
		Example: "  mmspec explain MM1SIP-3.2.1.1.2-6",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			kit, err := runner.Load()
			if err != nil {
				return err
			}
			return explain(a.Out, kit, args[0])
		},
	}
}

func explain(out io.Writer, kit *runner.Kit, id string) error {
	requirement, known := kit.Catalog.Find(id)
	scenarios := slices.DeleteFunc(slices.Clone(kit.Suite.Scenarios), func(sc *suite.Scenario) bool {
		return !sc.Is(id) && !slices.Contains(sc.Requirements, requirement.ID)
	})
	if !known && len(scenarios) == 0 {
		return fmt.Errorf("%q is neither a requirement nor a scenario; \"mmspec list requirements --only PREFIX\" finds one", id)
	}
	if known {
		if err := explainRequirement(out, kit, requirement, len(scenarios) > 0); err != nil {
			return err
		}
	}
	for _, sc := range scenarios {
		fmt.Fprintf(out, "\nScenario %s (%s:%d): %s\n", sc.ID, sc.File, sc.Line, sc.Name)
		for _, step := range sc.Steps {
			fmt.Fprintf(out, "  %s %s\n", step.Keyword, step.Text)
		}
	}
	return nil
}

func explainRequirement(out io.Writer, kit *runner.Kit, r catalog.Requirement, tagged bool) error {
	set, err := variant.Load(kit.Catalog)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%s\n  %s\n\n", r.ID, r.Text)
	facts := []row{{cells: []string{"Source", r.Source + ", clause " + r.Clause}}, {cells: []string{"Binds", "the " + r.Role.Title() + ", as a " + string(r.Level)}}}
	fact := func(name, value string) { facts = append(facts, row{cells: []string{name, value}}) }
	if len(r.When) > 0 {
		fact("Applies with", words(r.When))
	}
	if r.Untestable != "" {
		fact("Not testable", r.Untestable)
	} else if !tagged && r.Sums == nil {
		fact("Not tested", "no scenario decides it")
	}
	for _, entry := range kit.Book.Entries() {
		if entry.Requirement.ID == r.ID {
			fact("Rule", entry.Says)
		}
	}
	for _, m := range set.Mutants {
		if m.Breaks == r.ID {
			fact("Mutant", m.ID)
		}
	}
	return printRows(out, facts)
}
