// Package cli is the command line.
package cli

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/mmspec/mmspec/internal/runner/release"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/reports"
)

const defaultOut = "mmspec-out"

// Streams are the program's standard streams.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// An app is one invocation. A command that returns an error ends with the exit code for bad usage.
type app struct {
	Streams
	code int
}

// Main runs the command line and returns its exit code. Ending ctx interrupts it.
func Main(ctx context.Context, args []string, streams Streams) int {
	a := &app{Streams: streams}
	root := &cobra.Command{
		Use:   "mmspec",
		Short: "Test an MMS product against the specs, clause by clause",
		Long: `mmspec tests an MMS product against the specs, clause by clause, and shows the bytes that prove each verdict.

Exit codes: 0 nothing failed; 1 a failure; 2 bad usage or input; 3 something could not be judged.`,
		Version:       release.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(a.runCommand(), a.selftestCommand(), a.listCommand(), a.explainCommand(), a.serveCommand(), a.decodeCommand(), a.checkCommand())
	root.AddCommand(a.sendmailCommand(), a.diffCommand(), a.keygenCommand(), a.verifyCommand(), a.initCommand(), a.doctorCommand(), a.featuresCommand())
	addCompletions(root)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see \"%s --help\"", err, cmd.CommandPath())
	})
	root.SetArgs(append([]string{}, args...)) // nil would make cobra read os.Args
	root.SetIn(streams.In)
	root.SetOut(streams.Out)
	root.SetErr(streams.Err)
	if err := root.ExecuteContext(ctx); err != nil {
		a.complain(err)
		return reports.ExitUsage
	}
	return a.code
}

func (a *app) complain(err error) { fmt.Fprintf(a.Err, "mmspec: %v\n", err) }

func (a *app) console() *reports.Console {
	c := &reports.Console{Out: a.Out}
	if f, ok := a.Out.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" {
		c.Width, _, _ = term.GetSize(int(f.Fd())) // without a size, the output is plain
		c.Colour = os.Getenv("NO_COLOR") == ""
	}
	return c
}

// roleFlag lets cobra read a role.
type roleFlag struct{ *catalog.Role }

func (f roleFlag) String() string        { return string(*f.Role) }
func (f roleFlag) Set(text string) error { return f.UnmarshalText([]byte(text)) }
func (roleFlag) Type() string            { return "role" }

// checkWritable finds out before a run, not after it, that its reports could not be kept.
func checkWritable(dir string) error {
	err := os.MkdirAll(dir, 0o755)
	if err == nil {
		var probe *os.File
		if probe, err = os.CreateTemp(dir, ".probe"); err == nil {
			probe.Close()
			return os.Remove(probe.Name())
		}
	}
	return fmt.Errorf("the reports cannot be written to %q: %w", dir, err)
}
