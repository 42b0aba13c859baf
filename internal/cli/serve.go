package cli

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/mmspec/mmspec/examples"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/transport/network"
)

func (a *app) serveCommand() *cobra.Command {
	var path, mutant, policy string
	cmd := &cobra.Command{
		Use:   "serve ROLE",
		Short: "Be a role, such as a UA, a relay or an MSCF, on real sockets, until interrupted",
		Long: `Be the SUT that a profile describes, on real sockets, with its hooks over HTTP.
Without --profile, the profile is examples/ROLE.profile.yaml, which is printed.`,
		Example: "  mmspec serve hsp --mutant MM1SIP-3.2.1.1.2-6",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var role catalog.Role
			if err := role.UnmarshalText([]byte(args[0])); err != nil {
				return err
			}
			v, err := findVariant(role, mutant)
			if err != nil {
				return err
			}
			p, err := a.servedProfile(role, path)
			if err != nil {
				return err
			}
			if p.MM10.Policy = policy; policy != "" && role != catalog.MSCF {
				return errors.New("--policy is for the role mscf")
			}
			return a.serve(cmd.Context(), p, v)
		},
	}
	cmd.Flags().StringVar(&path, "profile", "", "the `FILE` that describes the SUT to be")
	cmd.Flags().StringVar(&mutant, "mutant", "", "be the mutant or dialect with this `ID`, or the mutant of this requirement")
	cmd.Flags().StringVar(&policy, "policy", "", "the `FILE` that decides the answers of an MSCF")
	return cmd
}

func findVariant(role catalog.Role, id string) (variant.Variant, error) {
	if id == "" {
		return variant.Variant{}, nil
	}
	c, err := catalog.Load()
	if err != nil {
		return variant.Variant{}, err
	}
	set, err := variant.Load(c)
	if err != nil {
		return variant.Variant{}, err
	}
	v, found := set.Find(id)
	if !found || !slices.Contains(v.Roles, role) {
		return v, fmt.Errorf("%q is no mutant or dialect of the %s; \"mmspec list mutants --role %s\" shows them", id, role.Title(), role)
	}
	return v, nil
}

func (a *app) servedProfile(role catalog.Role, path string) (*profile.Profile, error) {
	if path != "" {
		p, err := profile.Load(path)
		if err == nil && p.Role != role {
			err = fmt.Errorf("%s describes the role %s, not %s", path, p.Role, role)
		}
		return p, err
	}
	name := string(role) + ".profile.yaml"
	text, err := examples.Profile(name)
	if err != nil {
		return nil, err
	}
	fmt.Fprintf(a.Out, "%s\n", text)
	return profile.Parse(name, text)
}

func (a *app) serve(ctx context.Context, p *profile.Profile, v variant.Variant) error {
	if err := lab.ResolveNames(ctx, p); err != nil {
		return err
	}
	sut, err := protocols.All().Maker().Start(lab.Site{Profile: p, Network: network.Real{}, IDs: ids.New(rand.Text())}, v)
	if err != nil {
		return err
	}
	defer sut.Close()
	where := sut.Where
	if url := p.Hooks.HTTP; url.IsSet() {
		if url.Scheme != "http" {
			return errors.New("serve takes hooks over http://, not https://")
		}
		listener, err := net.Listen("tcp", url.HostPort.String())
		if err != nil {
			return fmt.Errorf("hooks.http: %w", err)
		}
		server := &http.Server{Handler: hook.Caller(sut.Hook), ReadTimeout: 30 * time.Second}
		go server.Serve(listener) //nolint:errcheck // it ends with Close
		defer server.Close()
		where += ", with hooks on " + url.String()
	}
	fmt.Fprintf(a.Out, "# Serving the %s on %s. Ctrl-C stops it.\n", p.Role.Title(), where)
	<-ctx.Done()
	return nil
}
