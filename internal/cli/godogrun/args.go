// Package godogrun is what it takes to run under godog's own command: its flags, its filter, its steps and its exit code.
//
// godog has parsed its flags and features before it calls any code of ours, and gives that code no say in its exit code.
// So the runner starts itself once more: the child has a filter that leaves out what does not apply, and the parent
// exits with the code that the run has earned.
package godogrun

import (
	"flag"
	"io"
	"path/filepath"
	"slices"

	"github.com/cucumber/godog"
	"github.com/spf13/pflag"
)

// defaultPath is the folder that godog reads if it is given none.
const defaultPath = "features"

// Args are what mmspec needs to know of the runner's arguments.
type Args struct {
	Paths       []string
	Tags        string
	Concurrency int // 0 if the flag is not given
}

// ParseArgs reads the runner's arguments.
func ParseArgs(words []string) (Args, error) {
	var options godog.Options
	known := flag.NewFlagSet("godog", flag.ContinueOnError)
	godog.BindFlags("", known, &options)
	flags := pflag.NewFlagSet("godog", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	// These two are bound anew, since the short and the long form are separate flags in known.
	var args Args
	flags.StringVarP(&args.Tags, "tags", "t", "", "")
	flags.IntVarP(&args.Concurrency, "concurrency", "c", 0, "")
	known.VisitAll(func(f *flag.Flag) {
		if f.Name != "t" && f.Name != "c" {
			flags.AddGoFlag(f)
		}
	})
	if err := flags.Parse(words); err != nil {
		return Args{}, err
	}
	if flags.Changed("concurrency") {
		args.Concurrency = max(args.Concurrency, 1)
	}
	args.Paths = flags.Args()
	if len(args.Paths) == 0 {
		args.Paths = []string{defaultPath}
	}
	return args, nil
}

// NamesAllFeatures reports whether the paths are known to hold all of the user's scenarios.
func (a Args) NamesAllFeatures() bool {
	return slices.ContainsFunc(a.Paths, func(path string) bool {
		return filepath.Clean(path) == defaultPath || filepath.Clean(path) == "."
	})
}

// Pickles returns the scenarios that godog selects by these arguments.
func (a Args) Pickles() ([]*godog.Scenario, error) {
	features, err := godog.TestSuite{Options: &godog.Options{Paths: a.Paths, Tags: a.Tags}}.RetrieveFeatures()
	var pickles []*godog.Scenario
	for _, feature := range features {
		pickles = append(pickles, feature.Pickles...)
	}
	return pickles, err
}

// withTags returns the arguments with another filter. Of two, the later counts.
func withTags(words []string, tags string) []string {
	end := slices.Index(words, "--")
	if end < 0 {
		end = len(words)
	}
	return slices.Concat(words[:end], []string{"--tags=" + tags}, words[end:])
}
