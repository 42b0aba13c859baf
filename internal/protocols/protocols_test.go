package protocols_test

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/mmspec/mmspec/internal/capture/offline"
	"github.com/mmspec/mmspec/internal/capture/wiretap"
	"github.com/mmspec/mmspec/internal/judge"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/builtin"
	"github.com/mmspec/mmspec/internal/lab/variant"
	"github.com/mmspec/mmspec/internal/protocols"
	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/support/ids"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// A bench is all the protocols, and one that no other code has heard of.
type bench struct {
	set  plug.Set
	book *judge.Book
	row  string
}

func newBench(t *testing.T) bench {
	t.Helper()
	c, err := catalog.Load()
	testkit.Must(t, err)
	row := c.All[slices.IndexFunc(c.All, func(q catalog.Requirement) bool { return q.Role == catalog.Relay && len(q.When) == 0 })].ID
	set := append(protocols.All(), pingProtocol(row))
	book, err := set.Book(c)
	testkit.Must(t, err)
	return bench{set, book, row}
}

// play opens two scenarios on one lab, and has the second one ping. It returns the findings of each, and the capture.
func (b bench) play(t *testing.T, v variant.Variant) (bystander, pinging []rules.Finding, capture []byte) {
	t.Helper()
	library, err := b.set.Library(b.book)
	testkit.Must(t, err)
	step, err := library.Bind(catalog.Relay, "Alice pings the relay", nil)
	testkit.Must(t, err)
	profiles, err := b.set.Maker().NewProfiles()
	testkit.Must(t, err)
	p := profiles.For(builtin.Setup{Role: catalog.Relay, Needs: []catalog.Capability{catalog.MM1HTTP}})

	virtual := network.NewVirtual()
	defer virtual.Close()
	site := lab.Site{Profile: p, Network: virtual, IDs: ids.New("ping"), Formats: b.set.Formats()}
	sut, err := b.set.Maker().Start(site, v)
	testkit.Must(t, err)
	defer sut.Close()
	tap := wiretap.New(virtual)
	site.Network = tap
	l, err := lab.Start(site, b.set.Peers(), sut.Hook)
	testkit.Must(t, err)
	defer l.Close()

	first, firstErr := l.Open(t.Context(), step.Actors, false)
	second, secondErr := l.Open(t.Context(), step.Actors, false)
	testkit.Must(t, errors.Join(firstErr, secondErr))
	defer first.Close(t.Context())
	defer second.Close(t.Context())
	j := b.book.Judge(p, second.Users(), second.Trace)
	if r := step.Run(t.Context(), steps.NewWorld(second, j)); r.Outcome != rules.Met {
		t.Fatalf("the step gives %+v", r)
	}
	var file bytes.Buffer
	testkit.Must(t, wiretap.Write(&file, "test", []*wiretap.Play{{Recording: tap.Recording, Findings: map[int][]string{}}}))
	return b.book.Findings(nil, p, first.Users(), first.Trace), j.Findings, file.Bytes()
}

func (b bench) check(t *testing.T, capture []byte) (findings []rules.Finding) {
	t.Helper()
	_, err := offline.Scanner{Reader: b.set.Reader(nil)}.Scan(t.Context(), bytes.NewReader(capture), func(e offline.Episode) {
		findings = b.book.Findings(findings, e.Profile, e.Users, trace.LogOf(e.Records))
	})
	testkit.Must(t, err)
	return findings
}

func TestANewProtocolNeedsOnlyItsPlaceInTheList(t *testing.T) {
	b := newBench(t)
	mutant := variant.Variant{Edits: []variant.Edit{{Out: "ping", Replace: variant.Pattern{Regexp: regexp.MustCompile("PONG")}, With: "BANG"}}}
	for want, v := range map[rules.Outcome]variant.Variant{rules.Met: {}, rules.Broken: mutant} {
		synctest.Test(t, func(t *testing.T) {
			bystander, live, capture := b.play(t, v)
			if len(bystander) > 0 {
				t.Errorf("the other scenario has %+v", bystander)
			}
			for way, findings := range map[string][]rules.Finding{"live": live, "in the capture": b.check(t, capture)} {
				if len(findings) != 1 || findings[0].Requirement != b.row || findings[0].Outcome != want {
					t.Errorf("%s: got %+v, want one finding with the outcome %d", way, findings, want)
				}
			}
		})
	}
}
