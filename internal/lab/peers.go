package lab

import (
	"context"

	"github.com/mmspec/mmspec/internal/spec/hook"
	"github.com/mmspec/mmspec/internal/trace"
)

// A Part starts the peers of one protocol. It may ask the lab for those of the parts before it.
// It returns its Peers even if the profile leaves them nothing to do.
type Part func(*Lab) (Peers, error)

// Peers are what one protocol has in a lab.
type Peers interface {
	// Probe looks for a sign of life, if the SUT can be asked on this protocol. The last part is tried first.
	Probe(context.Context) (asked bool, err error)
	// AwaitSUT waits for a SUT that connects by itself.
	AwaitSUT(context.Context)
	// AwaitLeave waits for what a UA sends when it is switched off, after so many records.
	AwaitLeave(ctx context.Context, s *Session, after int)
	// IsExclusive reports whether scenarios must take turns.
	IsExclusive() bool
	// Equip readies the peers for a user of the SUT's network, who has just been lent to a session.
	Equip(*Session, *Actor) error
	// Address completes a hook's request.
	Address(*hook.Request)
	// Names lists the values that differ from run to run, with the words that stand for them in a snapshot.
	Names() []trace.Name
}

// PeersOf returns the lab's peers of a type.
func PeersOf[T Peers](l *Lab) (none T) {
	for _, peers := range l.peers {
		if found, ok := peers.(T); ok {
			return found
		}
	}
	return none
}

// Idle is Peers that do nothing. Others embed it, and it gives them the lab.
type Idle struct{ *Lab }

// Probe does not ask.
func (Idle) Probe(context.Context) (bool, error) { return false, nil }

// AwaitSUT does not wait.
func (Idle) AwaitSUT(context.Context) {}

// AwaitLeave does not wait.
func (Idle) AwaitLeave(context.Context, *Session, int) {}

// IsExclusive lets scenarios run together.
func (Idle) IsExclusive() bool { return false }

// Equip has nothing to ready.
func (Idle) Equip(*Session, *Actor) error { return nil }

// Address adds nothing.
func (Idle) Address(*hook.Request) {}

// Names has none.
func (Idle) Names() []trace.Name { return nil }
