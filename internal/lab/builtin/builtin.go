// Package builtin makes a role's simulator the system under test (SUT) that a profile describes.
// Each protocol brings the part that sets up its own interface.
package builtin

import (
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/pki"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/transport/network"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// A Part is what one protocol brings to the built-in SUT. All of it is optional.
type Part struct {
	// Place gives a profile the addresses and keys that a set-up needs of it.
	Place func(*profile.Profile, Setup)
	// Twin returns a capability with which a scenario is to run once more, or "".
	Twin func(role catalog.Role, needs []catalog.Capability) catalog.Capability
	// Start plays the SUT's role, or adds its interface to the simulator of a part before it.
	Start func(*SUT) error
}

// Act does what a hook asks for one of the profile's users.
type Act func(context.Context, profile.User, hook.Request) hook.Response

// A SUT is a running simulator.
type SUT struct {
	lab.Site
	Settings variant.Settings
	Edge     link.Edge
	Security network.Security
	Tasks    *link.Tasks

	// Where is the address at which it is reached, and Act answers its hooks. The part that plays its role sets them.
	Where string
	Act   Act

	shared   sync.Map // by type
	starters []func() error
	closers  []func()
}

// A Maker makes built-in SUTs.
type Maker struct {
	Parts   []Part
	Editors variant.Editors
}

// Start starts the SUT of the site's profile, changed as the variant says.
func (m Maker) Start(site lab.Site, v variant.Variant) (*SUT, error) {
	s := &SUT{Site: site, Settings: v.Settings, Edge: m.Editors.Edge(v, site.Profile), Tasks: link.NewTasks()}
	if err := s.start(m.Parts); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Twin returns a capability with which a scenario is to run once more, or "".
func (m Maker) Twin(role catalog.Role, needs []catalog.Capability) (binding catalog.Capability) {
	for _, part := range m.Parts {
		if part.Twin != nil {
			binding = cmp.Or(binding, part.Twin(role, needs))
		}
	}
	return binding
}

func (s *SUT) start(parts []Part) error {
	if err := s.secure(); err != nil {
		return err
	}
	for _, part := range parts {
		if part.Start == nil {
			continue
		}
		if err := part.Start(s); err != nil {
			return err
		}
	}
	for _, start := range s.starters {
		if err := start(); err != nil {
			return err
		}
	}
	return nil
}

func (s *SUT) secure() (err error) {
	p, far := s.Profile, catalog.HSP
	if p.Role == catalog.HSP {
		far = catalog.Relay
	}
	s.Security = s.Site.Security(far)
	s.Security.Trusting = s.Settings.Trusting
	switch {
	case s.Security.Certificate == nil && p.SUTListensWithTLS():
		return fmt.Errorf("%s: tls.certificate is missing; the %s needs it to listen with TLS", p.Path, p.Role.Title())
	case s.Security.Certificate != nil && s.Settings.ForgedCertificate:
		s.Security.Certificate, err = pki.SelfSigned(p.Domain)
	}
	return err
}

// Shared returns the one value of a type that the parts of a SUT share. It starts as the zero value.
func Shared[T any](s *SUT) *T {
	value, found := s.shared.Load(reflect.TypeFor[T]())
	if !found {
		value, _ = s.shared.LoadOrStore(reflect.TypeFor[T](), new(T))
	}
	return value.(*T)
}

// OnceReady puts something off until every part has had its say. Such things run in the order of the parts.
func (s *SUT) OnceReady(start func() error) { s.starters = append(s.starters, start) }

// AtClose adds a task for Close.
func (s *SUT) AtClose(closer func()) { s.closers = append(s.closers, closer) }

// Does reports whether the SUT acts on a capability, whatever it declares.
func (s *SUT) Does(c catalog.Capability) bool { return s.Profile.Has(c) != s.Settings.Flips(c) }

// Hook is the SUT's end of the hook protocol.
func (s *SUT) Hook(ctx context.Context, request hook.Request) (hook.Response, error) {
	identity, _ := sip.ParseURI(request.User) // what cannot be read is no user
	switch user, known := s.Profile.FindUser(identity); {
	case !known:
		return hook.Done(fmt.Errorf("%q is no user of the profile", request.User)), nil
	case s.Act == nil:
		return hook.Response{Unsupported: true}, nil
	default:
		return s.Act(ctx, user, request), nil
	}
}

// Close stops the SUT.
func (s *SUT) Close() {
	s.Tasks.Close()
	for _, closer := range slices.Backward(s.closers) {
		closer()
	}
}
