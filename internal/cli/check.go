package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func (a *app) checkCommand() *cobra.Command {
	var request runRequest
	var captures captureFlags
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Judge captures or saved messages",
		Long: `Judge pcap and pcapng captures, and files that hold one message each, by the rules of "mmspec run".
The formats are those of "mmspec decode".

Each file is judged alone, but the SMS segments of one push are joined. Without a profile, a message implies its
sender's role and the capabilities that it uses. A rule that needs more than that is not-run.`,
		Example: "  mmspec check --sut 192.0.2.1 traffic.pcapng\n  mmspec check m-retrieve-conf.mms forward.eml",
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
			return a.check(cmd.Context(), paths, request, captures)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&request.profile, "profile", "", "the `FILE` that describes the sender")
	flags.StringSliceVar(&captures.sut, "sut", nil, "in a capture, judge only the sender at this IP `ADDRESS`, with or without a port; may be repeated")
	flags.StringVar(&captures.keyLog, "keylog", "", keyLogUsage)
	flags.BoolVar(&request.strict, "strict", false, "also fail on a warning")
	flags.StringVar(&request.out, "out", defaultOut, "the `DIR` for the reports")
	return cmd
}

func (a *app) check(ctx context.Context, paths []string, request runRequest, flags captureFlags) error {
	captures, messages := splitCaptures(paths)
	scanner, flagErr := flags.scanner(request)
	exhibits, err := scanner.Read(messages)
	if err = errors.Join(flagErr, err); err != nil {
		return err
	}
	if len(captures) == 0 && len(flags.words()) > 0 {
		return errors.New("--sut and --keylog are for captures, and none of the files is one")
	}
	kit, err := runner.Load()
	if err = errors.Join(err, checkWritable(request.out)); err != nil {
		return err
	}
	check := kit.BeginCheck(exhibits, request.Profile)
	check.Flags, err = flags.words(), addCaptures(ctx, check, captures, scanner)
	check.Finish()
	console := a.console()
	console.Width = 0 // every file gets its line
	for _, file := range check.Files() {
		console.Finished(file)
	}
	console.Summary(check.Results, request.out)
	a.code = check.Results.ExitCode(request.strict)
	return errors.Join(err, check.Results.Write(request.out, request.strict), check.WriteEvidence(request.out), check.WriteHTML(request.out))
}
