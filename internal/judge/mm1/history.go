package mm1

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// historyRules judge what the MM1_retrieve.RES of a forwarded MM says of its senders (8.1.5).
func historyRules() []rule {
	by := mms.PreviouslySentBy.Field()
	return rules.When(placed(func(e *event) bool { return delivers(e) && len(e.MM.History) > 0 }),
		rules.New("MMS-8.1.5.3-2", "the retrieved MM names the latest forwarder as its sender", func(e *event) result {
			if e.MM.IsHidden() {
				return result{}
			}
			return namesSender(e)
		}),
		rules.New("MMS-8.1.5.3-18", "the earlier senders are numbered in the order in which they sent the MM", ifUsed(by, inOrder)),
		rules.New("MMS-8.1.5.3-19", "the originator has the number 0 among the earlier senders", ifUsed(by, marksOriginator)),
		rules.New("MMS-8.1.5.3-20", "the latest forwarder is not among the earlier senders", ifUsed(by, omitsLatest)),
		rules.New("MMS-8.1.5.4-9", "the retrieved MM lists its earlier senders", listsSenders),
		rules.New("MMS-8.1.5.4-10", "the retrieved MM gives the times at which it was sent before", listsTimes))
}

// entriesOf returns the Previously-sent-by entries that name a user.
func entriesOf(pdu *mms.PDU, user profile.User) []mms.SentBy {
	return slices.DeleteFunc(mms.PreviouslySentBy.All(pdu), func(by mms.SentBy) bool { return !user.Has(by.Address.String()) })
}

func entryField(e *event, entry mms.SentBy) fault.Field {
	return e.PDUFieldWith(entry.String(), mms.PreviouslySentBy.Field())
}

// hopsOf returns the earlier sendings by whoever has an address.
func hopsOf(m *flow.MM, address string) []flow.Hop {
	return slices.DeleteFunc(slices.Clone(m.History), func(h flow.Hop) bool { return !h.Sender.Has(address) })
}

// startsWithOriginator is false if the MM came from another relay with its first sender already left out.
func startsWithOriginator(m *flow.MM) bool {
	for m.Original != nil {
		m = m.Original
	}
	return m.Forwards == 0 || slices.ContainsFunc(mms.PreviouslySentBy.All(m.Headers), func(by mms.SentBy) bool { return by.Count == 0 })
}

func hasHiddenHop(m *flow.MM) bool {
	return slices.ContainsFunc(m.History, func(h flow.Hop) bool { return h.Hidden })
}

func inOrder(e *event) result {
	var previous *mms.SentBy
	for _, h := range e.MM.History {
		// The entries of a user who sent it twice cannot be told apart.
		entries := entriesOf(e.PDU, h.Sender)
		if len(entries) != 1 || len(hopsOf(e.MM, h.Sender.Address())) != 1 {
			continue
		}
		if previous != nil && entries[0].Count <= previous.Count {
			return rules.Wrong(entryField(e, entries[0])).Breach("the entry %q, for a sending after that of %q", entries[0], previous)
		}
		previous = &entries[0]
	}
	return rules.Malformed(e.PDUField(mms.PreviouslySentBy.Field())).Unless(len(mms.PreviouslySentBy.All(e.PDU)) > 0, "%s, with no number that can be read", flow.Describe(e.PDU, mms.PreviouslySentBy.Field()))
}

func marksOriginator(e *event) result {
	entries := entriesOf(e.PDU, e.MM.History[0].Sender)
	if len(entries) == 0 || !startsWithOriginator(e.MM) {
		return rules.NotUsed("the originator is not listed")
	}
	return rules.Wrong(entryField(e, entries[0])).Unless(slices.ContainsFunc(entries, func(by mms.SentBy) bool { return by.Count == 0 }), "the originator as %q", entries[0])
}

func omitsLatest(e *event) result {
	if entries := entriesOf(e.PDU, e.MM.Sender); len(entries) > len(hopsOf(e.MM, e.MM.Sender.Address())) {
		return rules.Forbidden(entryField(e, entries[len(entries)-1])).Breach("the entry %q", entries[len(entries)-1])
	}
	return rules.OK()
}

func listsSenders(e *event) result {
	for _, by := range mms.PreviouslySentBy.All(e.PDU) {
		// A hidden sender may have an entry under any other name.
		if address := by.Address.String(); len(hopsOf(e.MM, address)) == 0 && !e.MM.Sender.Has(address) && !hasHiddenHop(e.MM) {
			return rules.Wrong(entryField(e, by)).Breach("the entry %q, which names nobody who sent the MM", by)
		}
	}
	for _, h := range e.MM.History {
		if !h.Hidden && len(entriesOf(e.PDU, h.Sender)) == 0 {
			return rules.Missing(mms.PreviouslySentBy.Field().String()).Due(h.Sender.Address()).Doubt("no entry for %s", h.Sender.Address())
		}
	}
	return rules.OK()
}

func listsTimes(e *event) result {
	dates := mms.PreviouslySentDate.All(e.PDU)
	for _, on := range dates {
		fits := func(h flow.Hop) bool { return len(h.Times) == 0 || flow.Near(on.Date.Time(), h.Times...) }
		if !slices.ContainsFunc(hopsNumbered(e, on.Count), fits) {
			return rules.Wrong(e.PDUFieldWith(on.String(), mms.PreviouslySentDate.Field())).Breach("the entry %q, which is not when the MM was sent", on)
		}
	}
	known := slices.DeleteFunc(slices.Clone(e.MM.History), func(h flow.Hop) bool { return h.Hidden || len(h.Times) == 0 })
	if len(dates) < len(known) {
		return rules.Missing(mms.PreviouslySentDate.Field().String()).Doubt("%d times for %d earlier sendings", len(dates), len(known))
	}
	return rules.OK()
}

// hopsNumbered returns the sendings that a number may stand for. It goes by the relay's own numbering, which other rules judge.
func hopsNumbered(e *event, number uint64) []flow.Hop {
	all := append(slices.Clone(e.MM.History), flow.Hop{Sender: e.MM.Sender, Times: e.MM.Times()})
	var named []flow.Hop
	for _, by := range mms.PreviouslySentBy.All(e.PDU) {
		for _, h := range all {
			if by.Count == number && h.Sender.Has(by.Address.String()) {
				named = append(named, h)
			}
		}
	}
	if len(named) == 0 {
		return e.MM.History
	}
	return named
}
