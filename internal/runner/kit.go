// Package runner selects scenarios, plays them against a system under test (SUT), and collects the verdicts.
package runner

import (
	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/runner/release"
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/trace"
)

// A Kit is all that is embedded in the program. It does not change once it is loaded.
type Kit struct {
	Protocols plug.Set
	Formats   *trace.Formats
	Catalog   *catalog.Catalog
	Book      *judge.Book
	Library   *steps.Library
	Suite     *suite.Suite

	maker    builtin.Maker
	profiles *builtin.Profiles
	reader   offline.Reader
	digest   string
	version  string
}

// Load reads the catalogue, rules, steps and scenarios, and checks them against each other.
func Load() (k *Kit, err error) {
	k = &Kit{Protocols: protocols.All(), version: release.Version()}
	k.reader = k.Protocols.Reader(nil)
	k.Formats = k.reader.Formats
	if k.Catalog, err = catalog.Load(); err != nil {
		return nil, err
	}
	if k.Book, err = k.Protocols.Book(k.Catalog); err != nil {
		return nil, err
	}
	if k.Library, err = k.Protocols.Library(k.Book); err != nil {
		return nil, err
	}
	if k.Suite, err = k.loader().Embedded(); err != nil {
		return nil, err
	}
	if k.digest, err = release.Digest(); err != nil {
		return nil, err
	}
	k.maker = k.Protocols.Maker()
	k.profiles, err = k.maker.NewProfiles()
	return k, err
}

func (k *Kit) loader() suite.Loader { return suite.Loader{Catalog: k.Catalog, Library: k.Library} }

// Reader returns what reads saved traffic. The profile may be nil.
func (k *Kit) Reader(p *profile.Profile) offline.Reader {
	reader := k.reader
	reader.Profile = p
	return reader
}
