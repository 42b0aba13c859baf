package mm10plug

import (
	"cmp"
	"context"
	"fmt"
	"net/netip"
	"time"

	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/mm10lab"
	"github.com/mmspec/mmspec/internal/protocols/mm1plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/simulators/mscf"
	"github.com/mmspec/mmspec/simulators/relay"
)

func builtinPart() builtin.Part { return builtin.Part{Place: place, Start: start} }

func start(s *builtin.SUT) error {
	switch p := s.Profile; {
	case p.Role == catalog.MSCF:
		s.Where = p.SUT.Diameter.String()
		return startMSCF(s)
	case p.Role == catalog.Relay && p.MSCFAddress().IsSet():
		own := &mm1plug.RelayOf(s).Config
		own.MM10 = relayMM10(s, own.HTTP.Addr().Addr())
	}
	return nil
}

// mscfTimeout is how long the relay waits for the MSCF. It leaves time to answer the sender.
const mscfTimeout = 3 * time.Second

func settings(s *builtin.SUT) diameternet.Config {
	config := mm10lab.Settings(s.Site, s.Profile.Role, s.Tasks)
	config.Edge, config.Strict, config.SCTP.Checksum = s.Edge, true, s.Settings.MM10.Checksum
	return config
}

func startMSCF(s *builtin.SUT) (err error) {
	p, config := s.Profile, settings(s)
	policy := mscf.KeyedPolicy(p)
	if p.MM10.Policy != "" {
		if policy, err = mscf.LoadPolicy(p.MM10.Policy, config.Dictionary); err != nil {
			return err
		}
	}
	if _, err = mscf.Start(config, s.Resolve(p.MSCFAddress()), policy.Decide); err != nil {
		return fmt.Errorf("sut.diameter: %w", err)
	}
	return nil
}

// relayMM10 has the relay connect when a trigger first fires.
func relayMM10(s *builtin.SUT, local netip.Addr) *relay.MM10 {
	p := s.Profile
	node, remote := diameternet.NewNode(settings(s)), s.Resolve(p.MSCFAddress())
	config := &relay.MM10{
		Dictionary: node.Dictionary, Timeout: p.Timeouts.Scaled(mscfTimeout), Standing: p.MM10.Standing(), IMSIHeader: p.MM10.IMSIHeader,
		Connect: func(ctx context.Context) (*diameternet.Conn, error) { return node.Connect(ctx, local, remote) },
	}
	if s.Settings.MM10.AsksAlways {
		config.Standing = append(config.Standing, hook.Trigger{Event: diameter.MM1Profile})
	}
	return config
}

func place(p *profile.Profile, setup builtin.Setup) {
	if p.Role != catalog.MSCF && !p.Has(catalog.MM10) {
		return
	}
	address := profile.DiameterAddress{Address: setup.Socket(18, 3868)}
	if address.Transport = cmp.Or(setup.Settings.MM10.Transport, link.SCTP); address.Transport == link.SCTP {
		p.Capabilities = append(p.Capabilities, catalog.SCTP)
	}
	p.Capabilities = append(p.Capabilities, catalog.MM10)
	p.MM10 = profile.MM10{Draft: setup.Settings.MM10.Draft, IMSIHeader: "X-3GPP-IMSI"}
	p.SUT.OriginHost, p.SUT.OriginRealm = p.DiameterName(p.Role)
	if p.Role == catalog.Relay {
		p.Peers.MSCF.Diameter = address
		return
	}
	p.SUT.Diameter, p.Names = address, map[string]profile.IP{"mmsc." + p.Domain: {Addr: setup.Address(14)}}
	p.Parameters.ServiceKeys.Accept, p.Parameters.ServiceKeys.Modify, p.Parameters.ServiceKeys.Reject = "accept", "modify", "reject"
}
