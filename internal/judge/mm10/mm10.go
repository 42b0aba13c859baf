// Package mm10 holds the rules of TS 29.140 and of the parts of RFC 3588 that it imports.
// docs/mm10.md lists the readings that they take.
package mm10

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

type (
	rule   = rules.Rule[*Event]
	result = rules.Result
	check  = func(*Event) result
)

// Rules returns every rule of the family.
func Rules() []rules.Rule[*Event] {
	return slices.Concat(transportRules(), baseRules(), avpRules(), requestRules(), meaningRules(), answerRules())
}

// both binds a check to the relay's row and to the MSCF's.
func both(relay, mscf, says string, c check) []rule {
	return []rule{rules.New("MM10-"+relay, says, c), rules.New("MM10-"+mscf, says, c)}
}

func one(id, says string, c check) rule { return rules.New("MM10-"+id, says, c) }

// whole matches the messages of the types that could be read to their end. What a broken one lacks is one fault, of its framing.
func whole(types ...diameter.Type) func(*Event) bool {
	return func(e *Event) bool { return e.IsWhole() && (len(types) == 0 || e.Is(types...)) }
}

// IsWhole reports whether the event is a message that could be read to its end. Four octets in place of a group are only a wrong type.
func (e *Event) IsWhole() bool {
	return e.Diameter != nil && diameter.Length(e.Data) == len(e.Data) && len(e.Diameter.Rest) == 0 &&
		!slices.ContainsFunc(e.Diameter.Deep(), func(a *diameter.AVP) bool { return a.Known.Format == diameter.Grouped && len(a.Data) > 4 })
}

// IsAnswerable reports whether an MPR names recipients that an answer can refer to.
func IsAnswerable(m *diameter.Message) bool {
	return m.Has(diameter.InitialRecipient) && isReadable(&Event{Record: &trace.Record{}, Diameter: m})
}

func exactlyOne(in diameter.AVPs, name diameter.Name) result {
	if n := len(in.All(name)); n > 1 {
		return rules.Forbidden(in.All(name)[1].Field()).Breach("%s %d times", name, n)
	}
	return rules.Missing(string(name)).Unless(in.Has(name), "no %s", name)
}

func once(name diameter.Name) check {
	return func(e *Event) result { return exactlyOne(e.Diameter.AVPs, name) }
}

func atMostOne(in diameter.AVPs, names ...diameter.Name) result {
	for _, name := range names {
		if len(in.All(name)) > 1 {
			return exactlyOne(in, name)
		}
	}
	return rules.OK()
}

func never(name diameter.Name) check {
	return func(e *Event) result {
		return rules.Forbidden(e.Diameter.Field(name)).Unless(!e.Diameter.Has(name), "%s", show(e.Diameter.First(name)))
	}
}

// each judges every AVP with a name, at any depth. A message with none does not use the option.
func each(name diameter.Name, judge func(*Event, *diameter.AVP) result) check {
	return func(e *Event) result {
		var results []result
		for _, a := range e.Diameter.Deep().All(name) {
			results = append(results, judge(e, a))
		}
		if results == nil {
			return rules.NotUsed("%s has no %s", e.Name(), name)
		}
		return rules.Worst(results...)
	}
}

// valid judges the format of an AVP, and the range of an Enumerated.
func valid(_ *Event, a *diameter.AVP) result {
	return rules.Malformed(a.Field()).Unless(a.InRange(), "%s", show(a))
}

// show names an AVP and its value. The AVP may be nil.
func show(a *diameter.AVP) string {
	if a == nil {
		return "none"
	}
	if value := a.Value(); value != "" {
		return string(a.Name()) + ": " + value[:min(len(value), 200)]
	}
	return string(a.Name())
}
