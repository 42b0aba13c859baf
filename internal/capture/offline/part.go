package offline

import (
	"slices"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
)

// A Part is what one protocol brings to the sorting of saved traffic. All of it is optional.
// Where several parts speak of one message, each may amend what those before it have said.
type Part struct {
	// Sight says what a saved message shows of its sender.
	Sight func(decode.File, *Sighting)
	// Gather starts to join files that make one message together.
	Gather func(Reader) Gatherer

	// Links describe the protocols of its records in a capture.
	Links []Link
	// Posts lists the addresses that a profile gives for it.
	Posts func(*profile.Profile) []Post
	// Rework returns what turns each message of one capture into a record as a run would have it, or reports
	// false if it makes none. The profile may be nil.
	Rework func(*profile.Profile) func(*dissect.Message) bool
	// Guess goes by the content alone.
	Guess func(*Seen, *Guess)
	// Implies appends the capabilities that a message uses.
	Implies func(*Seen, []catalog.Capability) []catalog.Capability
}

// A Gatherer joins files.
type Gatherer interface {
	// Take reports whether the file is its own, and returns the exhibits that it completes.
	Take(File) ([]Exhibit, bool)
	// Rest returns an exhibit for each message that lacks files.
	Rest() []Exhibit
}

// A Sighting is what a saved message shows of its sender.
type Sighting struct {
	Name      string
	Protocol  trace.Protocol
	Transport string
	// Senders are those who may have sent it, the likeliest first. There are none if it is not to be judged.
	Senders      []catalog.Role
	Receiver     func(sender catalog.Role) catalog.Role
	Capabilities []catalog.Capability

	Excuse, Problem string
}

// Uses adds a capability.
func (s *Sighting) Uses(c catalog.Capability) { s.Capabilities = append(s.Capabilities, c) }

// To returns the Receiver of a message that has only one.
func To(receiver catalog.Role) func(catalog.Role) catalog.Role {
	return func(catalog.Role) catalog.Role { return receiver }
}

// Between returns the Receiver of a message that goes from either role to the other.
func Between(a, b catalog.Role) func(catalog.Role) catalog.Role {
	return func(sender catalog.Role) catalog.Role {
		if sender == a {
			return b
		}
		return a
	}
}

// A Post is an address that the profile gives a role.
type Post struct {
	Role     catalog.Role
	Protocol trace.Protocol
	Address  profile.Address
}

// Seen is a record of a capture before it has its roles.
type Seen struct {
	*trace.Record
	Cargo      trace.Cargo
	FromClient bool // its sender opened the connection, as far as the capture shows
}

// A Pair is the roles of a message's sender and receiver. It is empty for one that is not to be judged.
type Pair struct{ From, To catalog.Role }

// Reverse returns the roles of an answer.
func (p Pair) Reverse() Pair { return Pair{p.To, p.From} }

// A Guess is the roles that a message seems to have.
type Guess struct {
	Pair
	// IsSure says that they hold for all on that link.
	IsSure bool
	// NeedsProfile, if set, is the remark on why such traffic is left out without one.
	NeedsProfile string
}

// A Link is how the traffic of one protocol is sorted. All but Protocol is optional.
type Link struct {
	Protocol trace.Protocol

	ServesMany      bool // one connection may serve several purposes, so each request gets its roles anew
	KeepsRoles      bool // a reply has only its connection to go by, so even unsure roles are kept for that
	AnyPort         bool // the SUT may serve it on a port that the profile does not give
	HostSuffices    bool // where the SUT's port is not known, all of it on the SUT's host is the SUT's
	IsMutual        bool // both ends are relays, and each sees the other as foreign
	BySession       bool // the roles follow from who has named the sending end's session as its own
	KeepsUnfinished bool // a run records half a message, when its peer gives up waiting for the rest

	// Peer returns the role at the other end from the SUT, or "". Listed is the role that the profile has at that address, if any.
	Peer func(p *profile.Profile, s *Seen, listed, guessed catalog.Role) catalog.Role
	// Greets reports whether a message is part of the opening of its connection, which all later ones need as context.
	Greets func(*trace.Record) bool
	// User returns the address of the user at the UA's end.
	User func(*trace.Record) string
	// Address says whom a record is for, where only its destination shows that.
	Address func(*trace.Record, []profile.User)
}

// A Reader has all that it takes to read saved traffic.
type Reader struct {
	Parts   []Part
	Formats *trace.Formats
	Decoder decode.Decoder
	Codecs  dissect.Codecs
	Profile *profile.Profile // optional
}

// links returns the description of each protocol.
func (r Reader) links() links {
	var all links
	for _, part := range r.Parts {
		all = append(all, part.Links...)
	}
	return append(all, Link{})
}

// links ends in an empty one, for a protocol that has none.
type links []Link

func (all links) of(protocol trace.Protocol) *Link {
	at := slices.IndexFunc(all, func(l Link) bool { return l.Protocol == protocol || l.Protocol == "" })
	return &all[at]
}
