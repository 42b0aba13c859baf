package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/internal/offline"
	"github.com/mmspec/mmspec/internal/profile"
	"github.com/mmspec/mmspec/internal/runner"
)

func (a *app) checkCommand() *cobra.Command {
	var request runRequest
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Judge saved messages",
		Long: `Judge files that hold one message each, by the rules of "mmspec run". The formats are those of "mmspec decode".

Each file is judged alone, but the SMS segments of one push are joined. Without a profile, a message implies its
sender's role and the capabilities that it uses. A rule that needs more than that is not-run.`,
		Example: "  mmspec check m-retrieve-conf.mms forward.eml",
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return fmt.Errorf("name the files to check; see \"%s --help\"", cmd.CommandPath())
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, paths []string) (err error) {
			if cmd.Flags().Changed("profile") {
				if request.profile == "" {
					return errors.New("--profile is empty; leave it out to go by the messages alone")
				}
				if request.Profile, err = profile.Load(request.profile); err != nil {
					return err
				}
			}
			return a.check(paths, request)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&request.profile, "profile", "", "the `FILE` that describes the sender")
	flags.BoolVar(&request.strict, "strict", false, "also fail on a warning")
	flags.StringVar(&request.out, "out", defaultOut, "the `DIR` for the reports")
	return cmd
}

func (a *app) check(paths []string, request runRequest) error {
	exhibits, err := offline.Read(paths, request.Profile)
	if err != nil {
		return err
	}
	kit, err := runner.Load()
	if err = errors.Join(err, checkWritable(request.out)); err != nil {
		return err
	}
	check := kit.Check(exhibits, request.Profile)
	console := a.console()
	console.Width = 0 // every file gets its line
	for _, file := range check.Files() {
		console.Finished(file)
	}
	console.Summary(check.Results, request.out)
	a.code = check.Results.ExitCode(request.strict)
	return errors.Join(check.Results.Write(request.out, request.strict), check.WriteEvidence(request.out), check.WriteHTML(request.out))
}
