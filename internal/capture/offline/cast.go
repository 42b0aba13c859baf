package offline

import (
	"crypto/x509"
	"net/netip"
	"slices"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
)

// maxLinks is how many links keep their roles in mind.
const maxLinks = 1 << 16

// A post is an address that the profile names.
type post struct {
	at       netip.AddrPort
	role     catalog.Role
	protocol trace.Protocol
}

// A cast gives the two ends of each message their roles.
type cast struct {
	Scanner
	own, peers   []post
	roles        map[capture.Flow]Pair
	certificates map[*x509.Certificate]trace.Certificate
	sessions     map[trace.Tie]bool // whether the SUT has named each as its own
	unjudged     string
}

func newCast(s Scanner) *cast {
	c := &cast{Scanner: s, sessions: map[trace.Tie]bool{}, roles: map[capture.Flow]Pair{}, certificates: map[*x509.Certificate]trace.Certificate{}}
	if s.Profile != nil {
		c.own, c.peers = s.posts()
	}
	if len(s.SUT) > 0 {
		c.own = nil
	}
	for _, at := range s.SUT {
		c.own = append(c.own, post{at: at})
	}
	return c
}

// posts lists the addresses of the profile. Of two on one port, that of the later protocol comes first.
func (r Reader) posts() (own, peers []post) {
	for _, part := range slices.Backward(r.Parts) {
		if part.Posts == nil {
			continue
		}
		for _, given := range part.Posts(r.Profile) {
			ip, known := r.Profile.Lookup(given.Address.Host)
			at := post{netip.AddrPortFrom(ip, uint16(given.Address.Port)), given.Role, given.Protocol}
			if known && given.Role == r.Profile.Role {
				own = append(own, at)
			} else if known && given.Address.Port != 0 {
				peers = append(peers, at)
			}
		}
	}
	return own, peers
}

func (p post) hasHost(a netip.AddrPort) bool {
	return p.at.Addr() == a.Addr() || p.at.Addr().IsUnspecified()
}

func find(posts []post, a netip.AddrPort) (post, bool) {
	for _, p := range posts {
		if p.at.Port() == a.Port() && p.hasHost(a) {
			return p, true
		}
	}
	return post{}, false
}

// isSUT reports whether the address is one that was given for the SUT.
func (c *cast) isSUT(a netip.AddrPort) bool {
	return slices.ContainsFunc(c.own, func(p post) bool {
		return p.hasHost(a) && (p.at.Port() == a.Port() || p.at.Port() == 0 && len(c.SUT) > 0)
	})
}

// isWanted reports whether --sut lets a record in.
func (c *cast) isWanted(it *item) bool {
	return len(c.SUT) == 0 || slices.ContainsFunc(c.own, func(p post) bool { return p.hasHost(it.From.Addr) || p.hasHost(it.To.Addr) })
}

func (c *cast) expect(flow capture.Flow) trace.Protocol {
	for _, a := range []netip.AddrPort{flow.From, flow.To} {
		if p, ok := find(c.own, a); ok && p.protocol != "" {
			return p.protocol
		} else if p, ok := find(c.peers, a); ok {
			return p.protocol
		}
	}
	return ""
}

// assign gives a record its roles, and reports whether it is to be kept.
func (c *cast) assign(it *item) bool {
	flow := capture.Flow{From: it.From.Addr, To: it.To.Addr}
	roles, known := c.roles[flow]
	if !known || it.kind.ServesMany && it.Kind == trace.Message && !it.isReply {
		roles = c.decide(it, flow)
	}
	it.From.Role, it.To.Role = roles.From, roles.To
	c.noteSessions(it)
	return roles != Pair{} && c.isWanted(it)
}

// decide finds the roles of a record, and keeps them for its link if they hold there.
func (c *cast) decide(it *item, flow capture.Flow) Pair {
	var guess Guess
	for _, part := range c.Parts {
		if part.Guess != nil {
			part.Guess(&it.Seen, &guess)
		}
	}
	roles := guess.Pair
	if c.Profile != nil {
		roles = c.byProfile(it, roles)
	} else if guess.NeedsProfile != "" {
		roles, c.unjudged = Pair{}, guess.NeedsProfile
	}
	if len(c.roles) >= maxLinks {
		clear(c.roles)
		clear(c.sessions)
	}
	if guess.IsSure || it.kind.KeepsRoles || it.kind.BySession && roles != (Pair{}) {
		c.roles[flow], c.roles[flow.Reverse()] = roles, roles.Reverse()
	}
	return roles
}

// noteSessions keeps who has offered or accepted each session that the record names.
func (c *cast) noteSessions(it *item) {
	if it.kind.BySession || c.Profile == nil || !c.Profile.Role.IsPush() {
		return
	}
	for _, key := range it.things {
		if key.Kind == trace.BySession && len(c.sessions) < maxLinks {
			c.sessions[key] = it.From.Role == c.Profile.Role
		}
	}
}

// byProfile finds the SUT at one end by the addresses and, where those leave it open, by the guess.
func (c *cast) byProfile(it *item, guess Pair) Pair {
	role, from, to := c.Profile.Role, it.From.Addr, it.To.Addr
	if it.kind.BySession {
		return c.bySession(it)
	}
	sent := c.evidence(it, from, to, guess.From, it.FromClient)
	received := c.evidence(it, to, from, guess.To, !it.FromClient && it.IsStream())
	switch {
	case sent > received:
		return Pair{role, c.peerRole(it, to, guess.To)}
	case received > sent:
		return Pair{c.peerRole(it, from, guess.From), role}
	}
	return Pair{}
}

// bySession goes by the end of a frame's From-Path, which the session's SDP has given to one side.
func (c *cast) bySession(it *item) Pair {
	if len(it.things) == 0 {
		return Pair{}
	}
	roles := Pair{c.Profile.Role, c.peerRole(it, netip.AddrPort{}, "")}
	switch own, known := c.sessions[it.things[len(it.things)-1]]; {
	case !known:
		return Pair{}
	case own:
		return roles
	}
	return roles.Reverse()
}

// evidence weighs that an end is the SUT.
func (c *cast) evidence(it *item, end, other netip.AddrPort, guess catalog.Role, isClient bool) int {
	_, exact := find(c.own, end)
	_, isPeer := find(c.peers, end)
	_, facesPeer := find(c.peers, other)
	onHost := func(a netip.AddrPort) bool {
		return slices.ContainsFunc(c.own, func(p post) bool { return p.hasHost(a) })
	}
	listens := slices.ContainsFunc(c.own, func(p post) bool { return p.protocol == it.Protocol && p.at.Port() != 0 })
	switch {
	case exact:
		return 4
	case isPeer, len(c.own) > 0 && !onHost(end):
	case facesPeer:
		return 3
	case guess == c.Profile.Role && (isClient || it.kind.AnyPort || !listens || !onHost(other)):
		return 2
	case it.kind.HostSuffices && len(c.own) > 0 && !onHost(other) && !listens:
		return 1
	}
	return 0
}

func (c *cast) peerRole(it *item, peer netip.AddrPort, guess catalog.Role) catalog.Role {
	listed, _ := find(c.peers, peer)
	role, known := c.Profile.Role, listed.role
	if it.kind.Peer != nil {
		known = it.kind.Peer(c.Profile, &it.Seen, listed.role, guess)
	}
	switch {
	case known != "":
		return known
	case guess != "" && guess != role && !role.IsPush():
		return guess
	}
	return map[catalog.Role]catalog.Role{
		catalog.UA: catalog.Relay, catalog.HSP: catalog.UA, catalog.Relay: catalog.UA, catalog.VASP: catalog.Relay, catalog.MSCF: catalog.Relay,
		catalog.PushSender: catalog.PushReceiver, catalog.PushReceiver: catalog.PushSender,
	}[role]
}
