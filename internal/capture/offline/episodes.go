package offline

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
)

// A subject is a sender that is judged without a profile.
type subject struct {
	role catalog.Role
	host netip.Addr
}

func subjectOf(p trace.Party) subject { return subject{p.Role, p.Addr.Addr()} }

// episodes passes a group on: once for the SUT of the profile, or else once for each sender in it.
func (s *scan) episodes(g *group, take func(Episode)) {
	if !slices.ContainsFunc(g.items, func(it *item) bool { return !it.judged }) {
		return
	}
	if !g.isScenario {
		nameFetchers(g.items)
	}
	if s.Profile != nil {
		e := episodeOf(g.items)
		if e.Profile, e.Users, e.Scenario = s.Profile, g.users, g.scenario; !g.isScenario {
			e.Users = usersOf(g.items)
		}
		take(e)
		return
	}
	var subjects []subject
	for _, it := range g.items {
		sender := subjectOf(it.From)
		if !it.judged && !slices.Contains(subjects, sender) && slices.Contains(catalog.Roles(), sender.role) && s.mayBeSUT(it) {
			subjects = append(subjects, sender)
			take(sender.episode(g.items))
		}
	}
}

// mayBeSUT reports whether --sut lets a record's sender be judged. A client's port is chance, so there the host decides.
func (c *cast) mayBeSUT(it *item) bool {
	_, toSUT := find(c.own, it.To.Addr)
	return len(c.own) == 0 || c.isSUT(it.From.Addr) && !toSUT ||
		it.IsStream() && !toSUT && it.FromClient && slices.ContainsFunc(c.own, func(p post) bool { return p.hasHost(it.From.Addr) })
}

func episodeOf(items []*item) Episode {
	e := Episode{Records: make([]trace.Record, len(items)), Judged: make([]bool, len(items))}
	for i, it := range items {
		e.Records[i], e.Judged[i] = *it.Record, it.judged
	}
	return e
}

func (s subject) episode(all []*item) Episode {
	p := &profile.Profile{Implied: true, Role: s.role}
	items := make([]*item, 0, len(all))
	for _, it := range all {
		// What another relay sends this one is shown as its own MM4 would show it.
		if it.kind.IsMutual && s.role == catalog.Relay && it.From.Addr.Addr() != it.To.Addr.Addr() && subjectOf(it.From) != s && subjectOf(it.To) != s {
			turned := *it
			turned.Record = it.Edited()
			turned.From.Role, turned.To.Role = it.To.Role, it.From.Role
			it = &turned
		}
		if subjectOf(it.From) != s && subjectOf(it.To) != s {
			continue
		}
		items = append(items, it)
		for _, c := range it.uses {
			if !p.Has(c) {
				p.Capabilities = append(p.Capabilities, c)
			}
		}
	}
	e := episodeOf(items)
	e.Profile = p
	return e
}

func usersOf(items []*item) (users []profile.User) {
	var seen []*profile.User
	for _, it := range items {
		for _, user := range it.users {
			if !slices.Contains(seen, user) && !slices.ContainsFunc(users, func(u profile.User) bool { return u.Is(user.Public) }) {
				seen, users = append(seen, user), append(users, *user)
			}
		}
	}
	return users
}

// nameFetchers gives a request for a URL, unless it names its user, the one whose message has that URL.
func nameFetchers(items []*item) {
	var users map[trace.Tie]string
	for _, it := range items {
		for _, key := range it.things {
			if key.Kind != trace.ByURL || it.isAnonymous {
				continue
			}
			if users == nil {
				users = map[trace.Tie]string{}
			}
			users[key] = it.owner()
		}
	}
	for _, it := range items {
		if users != nil && it.isAnonymous && it.User == "" && len(it.things) > 0 {
			it.User = users[it.things[0]]
		}
	}
}

// owner returns the address of the user at the UA's end.
func (it *item) owner() string {
	if it.kind.User != nil {
		return it.kind.User(it.Record)
	}
	return strings.Join(it.Envelope.To, "")
}
