package trace

import (
	"net/url"
	"slices"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

// ProbeUser is the user part of the identity with which a run asks whether the SUT is there.
const ProbeUser = "mmspec-probe"

// Clues say whose message a record is. A live run sorts traffic to scenarios by them, and so does the check of a capture.
type Clues struct {
	// Parties are those whom it is for or from, the likeliest first.
	Parties []sip.URI
	// IDs are those of its MM and its transaction, which later messages quote.
	IDs []string
	// Ties are whatever else it shares with the messages that belong with it.
	Ties []Tie
	// Sender is the address by which a gateway has named the user.
	Sender string

	IDsFirst       bool // it may come when its parties have gone on to other things
	BetweenSystems bool // its parties should be systems, and so say nothing of what belongs with it
	IsAnonymous    bool // the message itself names no user, so a record must keep whose it is
	IsReply        bool // only its connection says what it answers
	IsProbe        bool // it only shows that the SUT is there, and is not judged
	IsGarbage      bool
}

// A Tie is something that several messages name.
type Tie struct {
	Kind  TieKind
	Value string
}

// A TieKind says what a Tie is.
type TieKind int

// The kinds of tie.
const (
	ByID TieKind = iota
	ByParty
	ByURL
	BySession
	ByExchange
	ByCall // needed only where no party is known
)

// Clues returns the clues to whose message the record is. The profile may be nil.
func (r *Record) Clues(p *profile.Profile) Clues { return r.reading().Clues(r, p) }

// AddParties adds each identity that the addresses may stand for.
func (c *Clues) AddParties(addresses ...string) {
	for _, address := range addresses {
		c.Parties = append(c.Parties, profile.Identities(address)...)
	}
}

// AddIDs adds those that are not empty.
func (c *Clues) AddIDs(ids ...string) {
	for _, id := range ids {
		if id != "" {
			c.IDs = append(c.IDs, id)
		}
	}
}

// AddURL ties the message to others by a URL, unless that is only a server's.
func (c *Clues) AddURL(text string) {
	if u, err := url.Parse(text); err == nil && len(u.RequestURI()) > 1 {
		c.Ties = append(c.Ties, Tie{ByURL, u.RequestURI()})
	}
}

// AddCargo adds the clues in what a message carries. They take longer to find, and only a capture needs them.
func (c *Clues) AddCargo(cargo Cargo) {
	c.AddURL(cargo.Reference)
	pdu := cargo.PDU
	if pdu == nil {
		return
	}
	if location, ok := mms.ContentLocation.Get(pdu); ok {
		transaction, _ := mms.TransactionID.Get(pdu)
		c.AddURL(location)
		c.AddURL(location + transaction)
	}
	id, _ := mms.MessageID.Get(pdu)
	c.AddIDs(id)
	c.AddParties(slices.Concat(mms.To.All(pdu), mms.Cc.All(pdu), mms.Bcc.All(pdu))...)
}

// Owner returns what the clues point to, such as a scenario. The functions look one up, and give the zero value for none.
func Owner[T comparable](c Clues, ofParty func(sip.URI) T, ofID func(string) T) (none T) {
	if c.IDsFirst && len(c.IDs) > 0 && ofID(c.IDs[0]) != none {
		return ofID(c.IDs[0])
	}
	for _, party := range c.Parties {
		if owner := ofParty(party); owner != none {
			return owner
		}
	}
	for _, id := range c.IDs {
		if owner := ofID(id); owner != none {
			return owner
		}
	}
	return none
}
