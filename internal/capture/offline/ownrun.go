package offline

import (
	"net/netip"
	"slices"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// An ownRun follows the notes in a run's own capture, so that each scenario is judged as it was in the run.
// It is off without the profile, and from the first sign that frames have been taken out.
type ownRun struct {
	profile *profile.Profile
	groups  *groups
	formats *trace.Formats
	on      bool
	first   int
	omitted int
	plays   map[string]*group
	links   map[capture.Flow][]*playLink // from the peer to the SUT
	owners  map[string]*group            // by the key of a user
}

type playLink struct {
	capture.NoteLink
	play *group
}

func (r *ownRun) isOn() bool { return r.on }

func (r *ownRun) note(frame capture.Frame, n capture.Note) {
	if frame.Number == 1 && r.profile != nil {
		r.on, r.first, r.plays, r.owners = true, n.First, map[string]*group{}, map[string]*group{}
	}
	if r.on = r.on && n.Frame == frame.Number && (n.Role == "" || n.Role == r.profile.Role); !r.on {
		return
	}
	switch g := r.plays[n.Scenario]; {
	case n.Omitted:
		r.omitted++
	case n.Role != "":
		r.begin(n)
	case n.Record != nil && g != nil && g.use != nil:
		record := n.Record.Record()
		r.formats.Read(&record)
		it := &item{Seen: Seen{Record: &record}, kind: &Link{}}
		it.Frame, it.At = frame.Number, frame.At
		it.addIDs(it.Clues(r.profile))
		r.groups.put(g, it)
	}
}

func (r *ownRun) begin(n capture.Note) {
	g := r.groups.open()
	g.isScenario, g.scenario, g.last, r.plays[n.Scenario] = true, n.Scenario, n.Last, g
	for _, given := range n.Users {
		user := r.user(given)
		g.users = append(g.users, user)
		for _, uri := range append([]sip.URI{user.Public}, user.Aliases...) {
			r.owners[uri.Identity()] = g
		}
	}
	for _, link := range n.Links {
		flow := capture.Flow{From: link.Peer, To: link.SUT}
		if !link.SUT.IsValid() {
			flow = anyTo(link.Peer)
		}
		r.links[flow] = append(r.links[flow], &playLink{link, g})
	}
}

func (r *ownRun) user(given capture.NoteUser) profile.User {
	uri, _ := sip.ParseURI(given.Public) // a user that cannot be read matches nothing
	if invalid, ok := r.profile.InvalidUser(); ok && invalid.Is(uri) {
		return invalid
	} else if user, ok := r.profile.FindUser(uri); ok {
		return user
	}
	return profile.User{Public: uri, Private: uri.User, MSISDN: given.MSISDN, Aliases: []sip.URI{{Scheme: "tel", Opaque: given.MSISDN}}}
}

func (r *ownRun) linksOf(flow capture.Flow) []*playLink {
	if !r.on {
		return nil
	}
	return slices.Concat(r.links[flow], r.links[flow.Reverse()], r.links[anyTo(flow.To)])
}

// place gives a record its roles and returns its scenario, or nil if the run made no record of it.
func (r *ownRun) place(it *item, clues trace.Clues) *group {
	links := slices.DeleteFunc(r.linksOf(capture.Flow{From: it.From.Addr, To: it.To.Addr}), func(l *playLink) bool {
		return l.play.use == nil || l.play.last < it.Frame || l.Protocol != it.Protocol
	})
	if len(links) == 0 || it.Frame < r.first {
		return nil
	}
	link := r.choose(it, clues, links)
	if it.From.Role, it.To.Role, it.User = r.profile.Role, catalog.Role(link.Role), link.User; link.Peer == it.From.Addr {
		it.From.Role, it.To.Role = it.To.Role, it.From.Role
	}
	if it.kind.Address != nil {
		it.kind.Address(it.Record, link.play.users)
	}
	return link.play
}

// choose sorts what crosses a link that scenarios share, as the lab does.
func (r *ownRun) choose(it *item, clues trace.Clues, links []*playLink) *playLink {
	linkOf := func(g *group) *playLink {
		if at := slices.IndexFunc(links, func(l *playLink) bool { return l.play == g }); at >= 0 {
			return links[at]
		}
		return nil
	}
	if link := linkOf(r.groups.byLink[it.link()]); link != nil && it.isReply {
		return link
	}
	ofParty := func(uri sip.URI) *playLink { return linkOf(r.owners[uri.Identity()]) }
	ofID := func(value string) *playLink { return linkOf(r.groups.byKey[id(value)]) }
	if link := trace.Owner(clues, ofParty, ofID); link != nil {
		return link
	}
	// The lab knows which request a message answers. Here only its ties show that.
	for _, tie := range it.things {
		if link := linkOf(r.groups.byKey[tie]); link != nil {
			return link
		}
	}
	// With one scenario on the link, it is that one's. With several, it lay outside any.
	if at := slices.IndexFunc(links, func(l *playLink) bool { return l.play.scenario == "" }); at >= 0 && len(links) == 2 {
		return links[1-at]
	} else if at >= 0 {
		return links[at]
	}
	return links[len(links)-1]
}

// anyTo stands for the flows to a listener's port whose other end the run did not record.
func anyTo(listener netip.AddrPort) capture.Flow {
	return capture.Flow{From: netip.AddrPortFrom(netip.IPv4Unspecified(), listener.Port())}
}
