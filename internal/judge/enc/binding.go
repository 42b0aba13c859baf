package enc

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/mms"
)

// A binding is the codec's rules that a requirement reports. They are judged in any PDU.
type binding struct {
	rules []mms.Rule
	// home is where their subject would be, so that its absence there shows an unused option.
	home []mms.Type
	only bool // they are judged nowhere else
	// rest takes in the rules on values, from this source, that no other row of the role names.
	rest     mms.Source
	disputed mms.Version // in which a breach is only doubted
}

func carriersOfMMs() []mms.Type { return []mms.Type{mms.SendReq, mms.RetrieveConf} }

func kinds(all ...mms.Kind) binding {
	b := binding{home: carriersOfMMs()}
	for _, kind := range all {
		b.rules = append(b.rules, mms.Rule{Kind: kind})
	}
	return b
}

func values(fields ...mms.Field) binding {
	b := binding{home: carriersOfMMs()}
	for _, f := range fields {
		b.rules = append(b.rules, mms.Rule{Kind: mms.KindValue, Field: f})
	}
	return b
}

func otherValues(source mms.Source) binding { return binding{home: carriersOfMMs(), rest: source} }

func has(t mms.Type, f mms.Field) binding {
	return binding{rules: []mms.Rule{{Kind: mms.KindMandatory, Type: t, Field: f}}, home: []mms.Type{t}}
}

func lacks(t mms.Type, f mms.Field) binding {
	return binding{rules: []mms.Rule{{Kind: mms.KindForeignHeader, Type: t, Field: f}}, home: []mms.Type{t}}
}

// tables binds every rule that is particular to PDUs of the types.
func tables(types ...mms.Type) binding {
	return binding{rules: slices.DeleteFunc(mms.Rules(), func(r mms.Rule) bool { return !slices.Contains(types, r.Type) }), home: types}
}

// of is tables for one kind of rule.
func of(kind mms.Kind, types ...mms.Type) binding {
	b := tables(types...)
	b.rules = slices.DeleteFunc(b.rules, func(r mms.Rule) bool { return r.Kind != kind })
	return b
}

func (b binding) in(types ...mms.Type) binding {
	b.home = types
	return b
}

func (b binding) onlyIn(t mms.Type) binding {
	b.home, b.only = []mms.Type{t}, true
	return b
}

func (b binding) disputedIn(v mms.Version) binding {
	b.disputed = v
	return b
}

func (b binding) disputes(p *mms.PDU) bool {
	version, _ := mms.MMSVersion.Get(p)
	return b.disputed != 0 && version == b.disputed
}
