// Package steps turns the phrases of the feature files into calls on the lab and questions to the judge.
// It is the frame alone: the packages below it have the steps of each protocol.
package steps

import (
	"reflect"
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/catalog"
)

type result = rules.Result

// A Part is what one protocol brings to the steps. Any field may be empty.
type Part struct {
	Groups []Group
	// Parameters may be used in the phrases of every part.
	Parameters []Parameter
	// CleanUp leaves the SUT as the next scenario expects it. It runs after all that the steps have deferred.
	CleanUp func(Call)

	// Garbage gives the requirement that a SUT of each role breaks with bytes that cannot be read.
	Garbage map[catalog.Role]string
	// ProbedByHook lists the roles that may have no address at which to be asked for a sign of life.
	ProbedByHook []catalog.Role
	// ExcuseSilence may take the blame for a missing message off the SUT, where the network can have lost it.
	ExcuseSilence func(Call, rules.Result) rules.Result
	// MayLag reports whether the SUT may still be without a message that was lost, and refuse a hook for that reason.
	MayLag func(Call) bool
}

// An Entry is a phrase and the function that carries it out.
type Entry struct {
	phrase   string
	former   []string
	function reflect.Value
	needs    func(Call) result // optional
}

// Phrase returns an entry. The function takes the call of its group and then one argument for each
// parameter of the phrase, and returns a rules.Result. NewLibrary checks that it does.
func Phrase[F any](phrase string, function F) Entry {
	return Entry{phrase: phrase, function: reflect.ValueOf(function)}
}

// Formerly adds phrases that have been merged into this one. They keep working, but the manual leaves them out.
func (e Entry) Formerly(phrases ...string) Entry {
	e.former = slices.Concat(e.former, phrases)
	return e
}

// A Table is the entries on one topic.
type Table []Entry

// OnlyIf returns a table whose steps end at once with the result of needs, unless that holds.
func (t Table) OnlyIf(needs func(Call) rules.Result) Table {
	guarded := slices.Clone(t)
	for i := range guarded {
		guarded[i].needs = needs
	}
	return guarded
}

// A Group is the entries of one protocol for one role of the SUT.
type Group struct {
	role     catalog.Role
	entries  []Entry
	callType reflect.Type
	newCall  func(Call) reflect.Value
}

// For returns a group. Each of its functions is given what newCall makes of the frame's call.
func For[C any](role catalog.Role, newCall func(Call) C, tables ...Table) Group {
	return Group{
		role:     role,
		entries:  slices.Concat(tables...),
		callType: reflect.TypeFor[C](),
		newCall:  func(c Call) reflect.Value { return reflect.ValueOf(newCall(c)) },
	}
}
