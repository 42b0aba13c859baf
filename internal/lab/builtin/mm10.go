package builtin

import (
	"cmp"
	"context"
	"fmt"
	"net/netip"
	"time"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/transport/diameternet"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/simulators/mscf"
	"github.com/mmspec/mmspec/simulators/relay"
)

// mscfTimeout is how long the relay waits for the MSCF. It leaves time to answer the sender.
const mscfTimeout = 3 * time.Second

func (s *SUT) diameter() diameternet.Config {
	config := s.site.Diameter(s.site.Profile.Role, s.tasks)
	config.Edge, config.Strict, config.SCTP.Checksum = s.edge, true, s.settings.MM10.Checksum
	return config
}

func (s *SUT) startMSCF() (err error) {
	p, config := s.site.Profile, s.diameter()
	policy := mscf.KeyedPolicy(p)
	if p.MM10.Policy != "" {
		if policy, err = mscf.LoadPolicy(p.MM10.Policy, config.Dictionary); err != nil {
			return err
		}
	}
	if _, err = mscf.Start(config, s.site.Resolve(p.MSCFAddress()), policy.Decide); err != nil {
		return fmt.Errorf("sut.diameter: %w", err)
	}
	return nil
}

// relayMM10 returns nil for a relay that has no MM10. One that has connects when a trigger first fires.
func (s *SUT) relayMM10(local netip.Addr) *relay.MM10 {
	p := s.site.Profile
	if !p.MSCFAddress().IsSet() {
		return nil
	}
	node, remote := diameternet.NewNode(s.diameter()), s.site.Resolve(p.MSCFAddress())
	config := &relay.MM10{
		Dictionary: node.Dictionary, Timeout: p.Timeouts.Scaled(mscfTimeout), Standing: p.MM10.Standing(), IMSIHeader: p.MM10.IMSIHeader,
		Connect: func(ctx context.Context) (*diameternet.Conn, error) { return node.Connect(ctx, local, remote) },
	}
	if s.settings.MM10.AsksAlways {
		config.Standing = append(config.Standing, hook.Trigger{Event: diameter.MM1Profile})
	}
	return config
}

func placeMM10(p *profile.Profile, setup Setup) {
	address := profile.DiameterAddress{Address: socket(setup.Slot, 18, 3868)}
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
	p.SUT.Diameter, p.Names = address, map[string]profile.IP{"mmsc." + domain: {Addr: addressOf(setup.Slot, 14)}}
	p.Parameters.ServiceKeys.Accept, p.Parameters.ServiceKeys.Modify, p.Parameters.ServiceKeys.Reject = "accept", "modify", "reject"
}
