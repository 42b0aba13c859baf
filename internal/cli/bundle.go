package cli

import (
	"crypto/ed25519"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mmspec/mmspec/internal/runner"
	"github.com/mmspec/mmspec/internal/runner/bundle"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
)

// A signing is a run's request for a bundle.
type signing struct {
	keyPath     string
	withCapture bool
	key         ed25519.PrivateKey // nil if there is to be none
	profile     []byte             // without secrets, as it was when the run began
}

func (s *signing) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&s.keyPath, "sign", "", "write a bundle, signed with the private key in this `FILE`")
	flags.BoolVar(&s.withCapture, "sign-capture", false, "put trace.pcapng into the bundle, though it may hold passwords")
}

func (s *signing) load(out, profilePath string) (err error) {
	if s.keyPath == "" {
		if s.withCapture {
			return errors.New("--sign-capture needs --sign FILE")
		}
		return nil
	}
	if s.key, err = bundle.ReadPrivateKey(s.keyPath); err == nil && profilePath != "" {
		s.profile, err = profile.Public(profilePath)
	}
	return errors.Join(err, bundle.CheckPlace(out))
}

func (r *runRequest) writeBundle(run *runner.Run) error {
	contents := bundle.Contents{Dir: r.out, Profile: r.signing.profile, Files: append(run.EvidenceFiles(), "results.json", "junit.xml", "summary.md", "report.html")}
	if r.signing.withCapture {
		contents.Files = append(contents.Files, "trace.pcapng")
	}
	return bundle.Write(contents, r.signing.key)
}

func (a *app) keygenCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "keygen FILE",
		Short:   "Make a key for signing bundles",
		Long:    "Write a new Ed25519 private key to FILE, and its public key to FILE.pub.",
		Example: "  mmspec keygen tester.key",
		Args:    cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			public, err := bundle.NewKey(args[0])
			if err == nil {
				fmt.Fprintf(a.Out, "Keep %[1]s secret, and hand out %[1]s.pub.\nFingerprint: %s\n", args[0], bundle.Fingerprint(public))
			}
			return err
		},
	}
}

func (a *app) verifyCommand() *cobra.Command {
	var keyPath string
	var strict bool
	cmd := &cobra.Command{
		Use:   "verify DIR",
		Short: "Check a signed bundle, and say what it shows",
		Long: `Check that a bundle is as it was signed, and say whether it shows a full pass of a product.

It exits with 1 if anything was changed, added or removed, or if another key than --key signed it.`,
		Example: "  mmspec verify mmspec-out/bundle --key tester.key.pub --strict",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			var signer ed25519.PublicKey
			if cmd.Flags().Changed("key") {
				if signer, err = bundle.ReadPublicKey(keyPath); err != nil {
					return fmt.Errorf("--key: %w", err)
				}
			}
			return a.verify(args[0], signer, strict)
		},
	}
	cmd.Flags().StringVar(&keyPath, "key", "", "demand that it was signed by the owner of the public key in this `FILE`")
	cmd.Flags().BoolVar(&strict, "strict", false, "also fail unless it shows a full pass of a product")
	return cmd
}

func (a *app) verify(dir string, signer ed25519.PublicKey, strict bool) error {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fmt.Errorf("%s: there is no such folder", dir)
	}
	verified, err := bundle.Verify(os.DirFS(dir), signer)
	if errors.Is(err, bundle.ErrNoBundle) {
		return fmt.Errorf("%s is not a bundle: %w; \"mmspec run --sign\" writes one to %s", dir, err, filepath.Join("DIR", bundle.Folder))
	}
	if err != nil {
		a.complain(fmt.Errorf("%s is not as it was signed:\n%w", dir, err))
		a.code = reports.ExitFailed
		return nil
	}
	printVerified(a.Out, verified, signer != nil)
	if strict && len(verified.Results.Caveats()) > 0 {
		a.code = reports.ExitFailed
	}
	return nil
}

func printVerified(out io.Writer, v *bundle.Verified, known bool) {
	r, signer := v.Results, "anyone could have made this key: check it with --key"
	if known {
		signer = "the given key"
	}
	var rows []row
	for _, cells := range [][]string{
		{"Signed by", bundle.Fingerprint(v.Signer) + " (" + signer + ")"},
		{"Product", strings.TrimSuffix(r.SUT.Name+", as "+r.SUT.Role.Title(), ", as ")},
		{"Declares", words(r.SUT.Capabilities)},
		{"Run", fmt.Sprintf("%s, seed %d, timeouts scaled by %g", r.Started.Format("2006-01-02 15:04 MST"), r.Seed, r.TimeoutScale)},
		{"Suite", "mmspec " + r.Suite.Version + ", " + r.Suite.Digest},
		{"Verdicts", r.Tally()},
		{"Grade", r.Grade},
	} {
		rows = append(rows, row{cells: []string{cells[0], trace.Printable(cells[1])}})
	}
	fmt.Fprintf(out, "All %d files are as they were signed.\n\n", v.Files)
	_ = printRows(out, rows) // as with any other write to the console
	if caveats := r.Caveats(); len(caveats) > 0 {
		fmt.Fprintf(out, "\nThis is NOT a full pass of a product.\n  %s\n", strings.Join(caveats, "\n  "))
	} else {
		fmt.Fprint(out, "\nThis is a full pass, for the role and the capabilities above.\n")
	}
}
