package plug

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func TestAProductGetsOnlyItsOwnProbesWithTheFirstInFront(t *testing.T) {
	set := Set{
		{Probes: func(_ *profile.Profile, ps *Probes) {
			ps.For(catalog.Relay).Add("any relay", "")
			ps.For(catalog.UA).Add("another role", "")
		}},
		{},
		{Probes: func(_ *profile.Profile, ps *Probes) {
			ps.For(catalog.Relay, "undeclared").Add("not declared", "")
			ps.For(catalog.Relay, "declared").AddFirst("the cause of the rest", "")
		}},
	}
	var got []string
	for _, probe := range set.Probes(&profile.Profile{Role: catalog.Relay, Capabilities: []catalog.Capability{"declared"}}) {
		got = append(got, probe.What)
	}
	if want := []string{"the cause of the rest", "any relay"}; !slices.Equal(got, want) {
		t.Errorf("got %q, not %q", got, want)
	}
}
