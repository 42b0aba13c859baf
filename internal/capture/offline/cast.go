package offline

import (
	"crypto/x509"
	"net/netip"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/httptrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

// maxLinks is how many links keep their roles in mind.
const maxLinks = 1 << 16

// A pair is the roles of a message's sender and receiver.
type pair struct{ from, to catalog.Role }

func (p pair) reverse() pair { return pair{p.to, p.from} }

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
	links        map[capture.Flow]pair
	certificates map[*x509.Certificate]trace.Certificate
	sessions     map[string]bool // of MSRP, by key: whether the SUT has named it as its own
	unjudged     string
}

func newCast(s Scanner) *cast {
	c := &cast{Scanner: s, sessions: map[string]bool{}, links: map[capture.Flow]pair{}, certificates: map[*x509.Certificate]trace.Certificate{}}
	if s.Profile != nil {
		c.own, c.peers = postsOf(s.Profile)
	}
	if len(s.SUT) > 0 {
		c.own = nil
	}
	for _, at := range s.SUT {
		c.own = append(c.own, post{at: at})
	}
	return c
}

func postsOf(p *profile.Profile) (own, peers []post) {
	add := func(role catalog.Role, protocol trace.Protocol, address profile.Address) {
		ip, known := p.Lookup(address.Host)
		if at := (post{netip.AddrPortFrom(ip, uint16(address.Port)), role, protocol}); known && role == p.Role {
			own = append(own, at)
		} else if known && address.Port != 0 {
			peers = append(peers, at)
		}
	}
	for _, role := range catalog.Roles() {
		node := p.Peer(role).Node
		if role == p.Role {
			node = p.SUT.Node
		}
		add(role, siptrace.Protocol, node.SIP)
		add(role, siptrace.Protocol, p.AddressOf(role))
		add(role, httptrace.Protocol, node.HTTP.Address())
		add(role, httptrace.Protocol, node.MM7.Address())
	}
	add(catalog.MSCF, diametertrace.Protocol, p.MSCFAddress())
	add(p.Role, mailtrace.Protocol, p.SUT.SMTP)
	add(catalog.VASP, httptrace.Protocol, p.Peers.VASP.MM7.Address())
	add(catalog.Foreign, mailtrace.Protocol, p.Peers.Foreign.SMTP)
	add(catalog.SMSC, dissect.SMPP, p.Peers.SMSC.SMPP)
	add(catalog.SMSC, httptrace.Protocol, p.Peers.SMSC.SendSMS.Address())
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
	roles, known := c.links[flow]
	// A connection for HTTP or mail may serve several purposes, but a reply has only its request to go by.
	if !known || it.Kind == trace.Message && !it.isReply() && (it.Protocol == httptrace.Protocol || it.Protocol == mailtrace.Protocol) {
		guess, sure := guessRoles(it)
		if roles = guess; c.Profile != nil {
			roles = c.byProfile(it, guess)
		} else if guess.from.IsPush() || guess.to.IsPush() {
			c.unjudged = "SIP Push is judged only with a profile"
		}
		if len(c.links) >= maxLinks {
			clear(c.links)
			clear(c.sessions)
		}
		if sure || it.Protocol == httptrace.Protocol || it.MSRP != nil && roles != (pair{}) {
			c.links[flow], c.links[flow.Reverse()] = roles, roles.reverse()
		}
	}
	if it.From.Role, it.To.Role = roles.from, roles.to; it.SIP != nil && c.Profile != nil && c.Profile.Role.IsPush() {
		for _, key := range it.things {
			if strings.HasPrefix(key, sessionKey) && len(c.sessions) < maxLinks {
				c.sessions[key] = roles.from == c.Profile.Role
			}
		}
	}
	return roles != pair{} && c.isWanted(it) && (c.Profile != nil || !roles.from.IsPush() && !roles.to.IsPush())
}

// byProfile finds the SUT at one end by the addresses and, where those leave it open, by the guess.
func (c *cast) byProfile(it *item, guess pair) pair {
	role, from, to := c.Profile.Role, it.From.Addr, it.To.Addr
	if it.Protocol == msrptrace.Protocol {
		return c.bySession(it)
	}
	sent := c.evidence(it, from, to, guess.from, it.fromClient)
	received := c.evidence(it, to, from, guess.to, !it.fromClient && it.IsStream())
	switch {
	case sent > received:
		return pair{role, c.peerRole(it, to, guess.to)}
	case received > sent:
		return pair{c.peerRole(it, from, guess.from), role}
	}
	return pair{}
}

// bySession goes by the end of a frame's From-Path, which the session's SDP has given to one side.
func (c *cast) bySession(it *item) pair {
	if len(it.things) == 0 {
		return pair{}
	}
	roles := pair{c.Profile.Role, c.peerRole(it, netip.AddrPort{}, "")}
	switch own, known := c.sessions[it.things[len(it.things)-1]]; {
	case !known:
		return pair{}
	case own:
		return roles
	}
	return roles.reverse()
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
	// A URL may lead to any port of the SUT.
	case guess == c.Profile.Role && (isClient || it.Protocol == httptrace.Protocol || !listens || !onHost(other)):
		return 2
	case (it.Protocol == siptrace.Protocol || it.Protocol == mailtrace.Protocol) && len(c.own) > 0 && !onHost(other) && !listens:
		return 1
	}
	return 0
}

func (c *cast) peerRole(it *item, peer netip.AddrPort, guess catalog.Role) catalog.Role {
	if p, ok := find(c.peers, peer); ok && (p.role != catalog.Foreign || guess != catalog.Internet) {
		return p.role
	}
	role := c.Profile.Role
	switch {
	case it.Protocol == siptrace.Protocol && role != catalog.HSP:
		return catalog.HSP
	case it.Protocol == mailtrace.Protocol && !isMM3(it):
		return catalog.Foreign
	case it.Protocol == mailtrace.Protocol:
		return catalog.Internet
	case it.Protocol == siptrace.Protocol && guess.IsPush() && !c.Profile.HasPush():
	case guess != "" && guess != role && !role.IsPush():
		return guess
	}
	return map[catalog.Role]catalog.Role{
		catalog.UA: catalog.Relay, catalog.HSP: catalog.UA, catalog.Relay: catalog.UA, catalog.VASP: catalog.Relay, catalog.MSCF: catalog.Relay,
		catalog.PushSender: catalog.PushReceiver, catalog.PushReceiver: catalog.PushSender,
	}[role]
}
