package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/protocols"
)

func (a *app) decodeCommand() *cobra.Command {
	var asJSON bool
	var keyLog string
	cmd := &cobra.Command{
		Use:   "decode FILE",
		Short: "Show the wire message in a file, or all those in a capture",
		Long: `Show the one message in a file, with all that it carries and what is wrong in its form.

The format is detected: SIP, HTTP, an MMS PDU, a WSP push, an MM4 mail, an SMPP PDU, or a hex dump of one.
A pcap or pcapng capture has each of its messages shown.
The exit code is 0 whenever a message was found, also if it has problems.`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("name one file to decode; see \"%s --help\"", cmd.CommandPath())
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if capture.Is(args[0]) {
				return a.decodeCapture(cmd.Context(), args[0], keyLog, asJSON)
			}
			file, err := protocols.All().Decoder().ReadFile(args[0])
			if err != nil {
				return err
			}
			if !asJSON {
				_, err = fmt.Fprint(a.Out, file.Message().Text())
				return err
			}
			out, err := decode.JSON(file.Message())
			if err == nil {
				_, err = a.Out.Write(out)
			}
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "write JSON for programs to read")
	cmd.Flags().StringVar(&keyLog, "keylog", "", keyLogUsage)
	return cmd
}
