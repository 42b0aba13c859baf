package judge

import (
	"slices"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
)

type event struct{ *trace.Record }

func (e event) Number() int   { return e.Seq }
func (e event) FromSUT() bool { return e.From.Role == catalog.Relay }

type observer func(*trace.Record) bool

func (o observer) Observe(r *trace.Record) bool { return o(r) }

// partWith has a rule for each row that every event meets.
func partWith(rows ...string) Part {
	var all []rules.Rule[event]
	for _, id := range rows {
		all = append(all, rules.New(id, "it holds", func(event) rules.Result { return rules.OK() }))
	}
	return Part{Rules: []RuleSet{RulesOf(all)}, Track: func(j *Judge) Tracker {
		visit := Visitor[event](j)
		return observer(func(r *trace.Record) bool {
			visit(event{r})
			return false
		})
	}}
}

func load(t *testing.T) *catalog.Catalog {
	t.Helper()
	c, err := catalog.Load()
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func rowOf(c *catalog.Catalog, role catalog.Role, conditions int) catalog.Requirement {
	return c.All[slices.IndexFunc(c.All, func(q catalog.Requirement) bool { return q.Role == role && len(q.When) == conditions })]
}

func findings(t *testing.T, c *catalog.Catalog, p *profile.Profile, parts []Part, records ...trace.Record) []rules.Finding {
	t.Helper()
	book, err := NewBook(c, parts...)
	if err != nil {
		t.Fatal(err)
	}
	return book.Findings(nil, p, nil, trace.LogOf(records))
}

func from(role catalog.Role, data string) (r trace.Record) {
	r.From.Role = role
	r.Data = []byte(data)
	return r
}

func TestARuleAppliesOnlyToItsRoleAndCapabilities(t *testing.T) {
	c := load(t)
	always := rowOf(c, catalog.Relay, 0)
	optional := rowOf(c, catalog.Relay, 1)
	parts := []Part{partWith(always.ID, optional.ID, rowOf(c, catalog.UA, 0).ID)}
	for _, each := range []struct {
		capabilities []catalog.Capability
		want         []string
	}{
		{nil, []string{always.ID}},
		{optional.When, []string{always.ID, optional.ID}},
	} {
		var got []string
		for _, f := range findings(t, c, &profile.Profile{Role: catalog.Relay, Capabilities: each.capabilities}, parts, from(catalog.Relay, "")) {
			got = append(got, f.Requirement)
		}
		if !slices.Equal(got, each.want) {
			t.Errorf("with %v, got %v, not %v", each.capabilities, got, each.want)
		}
	}
}

func TestNoRuleSeesWhatAPeerSentOrALaterPartHasTaken(t *testing.T) {
	c := load(t)
	taker := Part{Track: func(*Judge) Tracker {
		return observer(func(r *trace.Record) bool { return string(r.Data) == "taken" })
	}}
	parts := []Part{partWith(rowOf(c, catalog.Relay, 0).ID), taker}
	got := findings(t, c, &profile.Profile{Role: catalog.Relay}, parts, from(catalog.UA, "left"), from(catalog.Relay, "taken"), from(catalog.Relay, "left"))
	if len(got) != 1 || got[0].Record != 3 || got[0].Want != "it holds" {
		t.Errorf("got %+v", got)
	}
}

func TestARuleWithoutARowIsRefused(t *testing.T) {
	if _, err := NewBook(load(t), partWith("NO-SUCH-1")); err == nil || !strings.Contains(err.Error(), "NO-SUCH-1") {
		t.Errorf("got %v", err)
	}
}
