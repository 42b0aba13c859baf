package offline

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// maxNames is how many identities are remembered with their users.
const maxNames = 1 << 14

// names finds the keys by which records belong together.
type names struct {
	profile *profile.Profile
	servers []string
	users   map[string]*profile.User // by identity; nil for one that the profile lacks
}

func newNames(p *profile.Profile) *names {
	n := &names{profile: p, users: map[string]*profile.User{}}
	if p != nil {
		for _, role := range catalog.Roles() {
			n.servers = append(n.servers, p.URIOf(role).Identity())
		}
	}
	return n
}

func party(identity string) trace.Tie { return trace.Tie{Kind: trace.ByParty, Value: identity} }

func id(value string) trace.Tie { return trace.Tie{Kind: trace.ByID, Value: value} }

// keys gives a record those that its clues amount to.
func (n *names) keys(it *item, clues trace.Clues) {
	it.User, it.isReply, it.isAnonymous = clues.Sender, clues.IsReply, clues.IsAnonymous
	if !clues.BetweenSystems {
		for _, uri := range clues.Parties {
			n.add(it, uri)
		}
	}
	for _, tie := range clues.Ties {
		if tie.Kind != trace.ByCall || len(it.people) == 0 {
			it.things = append(it.things, tie)
		}
	}
	it.addIDs(clues)
}

func (it *item) addIDs(clues trace.Clues) {
	for _, value := range clues.IDs {
		it.things = append(it.things, id(value))
	}
}

// add gives a record the key of an identity and, if the profile knows whose it is, that of the user.
func (n *names) add(it *item, uri sip.URI) {
	if uri.User == "" && uri.Opaque == "" {
		return
	}
	key := uri.Identity()
	if slices.Contains(it.people, party(key)) || slices.Contains(n.servers, key) {
		return
	}
	it.people = append(it.people, party(key))
	if user := n.user(key, uri); user != nil {
		if it.users = append(it.users, user); len(user.Aliases) > 0 {
			it.people = append(it.people, party(user.Public.Identity()))
		}
	}
}

func (n *names) user(key string, uri sip.URI) *profile.User {
	user, known := n.users[key]
	if known || n.profile == nil {
		return user
	}
	if len(n.users) == maxNames {
		clear(n.users)
	}
	if found, ok := n.profile.FindUser(uri); ok {
		user = &found
	} else if strings.HasPrefix(uri.Opaque, "+") && n.profile.IsForeign(uri.Opaque) {
		public := sip.URI{Scheme: "sip", User: uri.Opaque, Host: n.profile.Peers.Foreign.Domain}
		user = &profile.User{Public: public, MSISDN: uri.Opaque, Aliases: []sip.URI{uri}}
	}
	n.users[key] = user
	return user
}
