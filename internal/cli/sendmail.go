package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"os/user"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm4lab"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/mailnet"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

type sendmailRequest struct {
	profile     string
	from        string
	fromHeaders bool
	keepDots    bool
	options     []string
}

func (a *app) sendmailCommand() *cobra.Command {
	var request sendmailRequest
	cmd := &cobra.Command{
		Use:   "sendmail [RECIPIENT...]",
		Short: "Stand in for sendmail, and hand a product's mail to the simulated foreign relay",
		Long: `For a relay that has no SMTP of its own: give it this command in place of sendmail.
The mail is read from standard input, with LF or CRLF, and goes to peers.foreign.smtp of the profile,
where "mmspec run" must be listening. The envelope is passed on as given, however malformed.
As with sendmail, the exit code is 75 if the mail could not be handed over.`,
		Example: "  mmspec sendmail --profile relay.yaml -i -f system-user@mms.example -- +16660000001/TYPE=PLMN@foreign.example",
		RunE: func(cmd *cobra.Command, recipients []string) error {
			if account, err := user.Current(); err == nil && !cmd.Flags().Changed("from") && !cmd.Flags().Changed("return-path") {
				request.from = account.Username
			}
			return a.sendmail(cmd.Context(), request, recipients)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&request.profile, "profile", "", "the `FILE` that describes the product (default $MMSPEC_PROFILE)")
	flags.StringVarP(&request.from, "from", "f", "", "the envelope's `SENDER` (default the login name)")
	flags.StringVarP(&request.from, "return-path", "r", "", "the same as -f `SENDER`")
	flags.BoolVarP(&request.fromHeaders, "header-recipients", "t", false, "also send to those in To, Cc and Bcc, and remove Bcc")
	flags.BoolVarP(&request.keepDots, "keep-dots", "i", false, "do not end the mail at a line with only a dot; also -oi")
	flags.StringArrayVarP(&request.options, "option", "o", nil, "an `OPTION` of sendmail; all but i are ignored")
	for _, letter := range strings.Split("BFNRVb", "") { // what products commonly pass, and a stand-in has no use for
		flags.StringP("ignored-"+letter, letter, "", "")
		flags.Lookup("ignored-" + letter).Hidden = true
	}
	flags.BoolP("ignored-v", "v", false, "")
	flags.Lookup("ignored-v").Hidden = true
	return cmd
}

func (a *app) sendmail(ctx context.Context, request sendmailRequest, recipients []string) error {
	path := cmp.Or(request.profile, os.Getenv("MMSPEC_PROFILE"))
	if path == "" {
		return errors.New("give --profile FILE, or set MMSPEC_PROFILE")
	}
	p, err := profile.Load(path)
	if err != nil {
		return err
	}
	if !p.Peers.Foreign.SMTP.IsSet() {
		return fmt.Errorf("%s: peers.foreign.smtp is missing; it is where the mail goes", path)
	}
	input, err := io.ReadAll(io.LimitReader(a.In, mailnet.MaxMailSize+1))
	if err != nil {
		return err
	}
	if len(input) > mailnet.MaxMailSize {
		return fmt.Errorf("the mail is larger than %d MiB", mailnet.MaxMailSize>>20)
	}
	envelope, data := request.prepare(input, recipients)
	if len(envelope.To) == 0 {
		return errors.New("there is no recipient; name one, or give -t")
	}
	if err := lab.ResolveNames(ctx, p); err != nil {
		return err
	}
	site := lab.Site{Profile: p, Network: network.Real{}}
	send := mailnet.BySMTP(mm4lab.Settings(site, p.MailDomain()), netip.IPv4Unspecified(), site.Resolve(p.Peers.Foreign.SMTP).AddrPort)
	if err := send(ctx, envelope, data); err != nil {
		a.complain(fmt.Errorf("the foreign relay at %s did not take the mail: %w", p.Peers.Foreign.SMTP, err))
		a.code = mailnet.ExitTempFail
	}
	return nil
}

var loneDot = regexp.MustCompile(`(?m)^\.\r$`)

// prepare does to a mail what sendmail must. It adds none of the headers that sendmail may, as that would hide their absence.
func (r sendmailRequest) prepare(input []byte, recipients []string) (trace.Envelope, []byte) {
	data := mm4.WithCRLF(input)
	if len(data) > 0 && !bytes.HasSuffix(data, []byte("\r\n")) {
		data = append(data, "\r\n"...)
	}
	if at := loneDot.FindIndex(data); at != nil && !r.keepDots && !slices.Contains(r.options, "i") {
		data = data[:at[0]]
	}
	if mail, err := mm4.Parse(data); err == nil && r.fromHeaders {
		for _, address := range slices.Concat(mm4.To.All(mail), mm4.Cc.All(mail), mm4.Bcc.All(mail)) {
			recipients = append(recipients, address.Mailbox())
		}
		mail.Remove(mm4.Bcc.Name())
		data = mail.Bytes()
	}
	envelope := trace.Envelope{From: unbracketed(r.from)}
	for _, recipient := range recipients {
		if path := unbracketed(recipient); !slices.Contains(envelope.To, path) {
			envelope.To = append(envelope.To, path)
		}
	}
	return envelope, data
}

func unbracketed(path string) string {
	if inner, opened := strings.CutPrefix(path, "<"); opened {
		return strings.TrimSuffix(inner, ">")
	}
	return path
}
