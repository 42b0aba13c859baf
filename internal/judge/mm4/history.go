package mm4

import (
	"cmp"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

func isForwarded(e *event) bool {
	return e.IsMail(mm4.ForwardReq) && e.MM != nil && len(e.MM.History) > 0
}

// historyRules compare what a forwarded MM says of its past with what happened to it.
func historyRules() []rule {
	return []rule{
		row("1.4-16", "the MM4_forward.REQ has X-Mms-Forward-Counter", has(mm4.ForwardCounter)),
		row("1.4-17", "X-Mms-Previously-sent-by names each earlier sender", onSenders(namesEarlierSenders)),
		row("1.3-10", "X-Mms-Previously-sent-by gives a later sender a higher number", onSenders(isInOrder)),
		row("1.3-11", "X-Mms-Previously-sent-by gives number 0 to the original sender alone", onSenders(marksOriginator)),
		row("1.3-12", "X-Mms-Previously-sent-by leaves out the latest forward", onSenders(leavesOutLatest)),
		row("1.4-18", "X-Mms-Previously-sent-date-and-time gives the time of each earlier sending", onDates(datesEarlierSendings)),
		row("4.8-21", "each X-Mms-Previously-sent-date-and-time has the number of its sender", onDates(datesMatchSenders)),
	}
}

// onSenders runs a check on the entries in the order of their numbers, if all can be read.
func onSenders(check func(*event, []mm4.SentBy) result) func(*event) result {
	return func(e *event) result {
		entries := mm4.PreviouslySentBy.All(e.Mail)
		if len(entries) < len(e.Mail.All(mm4.PreviouslySentBy.Name())) {
			return blocked("4.8-19", "an entry of %s that cannot be read", mm4.PreviouslySentBy)
		}
		slices.SortStableFunc(entries, func(a, b mm4.SentBy) int { return cmp.Compare(a.Count, b.Count) })
		return check(e, entries)
	}
}

func onDates(check func(*event, []mm4.SentDate) result) func(*event) result {
	return func(e *event) result {
		entries := mm4.PreviouslySentDate.All(e.Mail)
		if len(entries) < len(e.Mail.All(mm4.PreviouslySentDate.Name())) {
			return blocked("4.8-20", "an entry of %s that cannot be read", mm4.PreviouslySentDate)
		}
		return check(e, entries)
	}
}

func entryField(e *event, entry mm4.SentBy) fault.Field {
	return e.Mail.FieldWith(entry.Address.Local, mm4.PreviouslySentBy.Name())
}

func naming(user profile.User) func(mm4.SentBy) bool {
	return func(entry mm4.SentBy) bool { return user.Has(entry.Address.Mailbox()) }
}

func namedBy(entry mm4.SentBy) func(flow.Hop) bool {
	return func(hop flow.Hop) bool { return naming(hop.Sender)(entry) }
}

func count[T any](items []T, match func(T) bool) int {
	return len(items) - len(slices.DeleteFunc(slices.Clone(items), match))
}

// knowsOriginator is false for an MM that arrived with part of its history left out.
func knowsOriginator(e *event) bool { return e.MM.Forwards == uint64(len(e.MM.History)) }

func namesEarlierSenders(e *event, entries []mm4.SentBy) result {
	var results []result
	for _, hop := range e.MM.History {
		if !hop.Hidden {
			results = append(results, rules.Missing(mm4.PreviouslySentBy.Name()).Due(hop.Sender.Address()).Unless(slices.ContainsFunc(entries, naming(hop.Sender)), "no entry for %s", hop.Sender.Address()))
		}
	}
	return rules.Worst(results...)
}

func isInOrder(e *event, entries []mm4.SentBy) result {
	hops := append(slices.Clone(e.MM.History), flow.Hop{Sender: e.MM.Sender})
	entries = slices.DeleteFunc(entries, func(entry mm4.SentBy) bool { return !slices.ContainsFunc(hops, namedBy(entry)) })
	if len(entries) < 2 {
		if namesEarlierSenders(e, entries).Outcome == rules.Broken {
			return blocked("1.4-17", "too few entries to have an order")
		}
		return result{}
	}
	for i, entry := range entries {
		at := slices.IndexFunc(hops, namedBy(entry))
		if i > 0 && (at < 0 || entries[i-1].Count == entry.Count) {
			return rules.Wrong(entryField(e, entry)).Breach("%s has number %d, and %s has %d", entries[i-1].Address, entries[i-1].Count, entry.Address, entry.Count)
		}
		hops = hops[at+1:]
	}
	return rules.OK()
}

func marksOriginator(e *event, entries []mm4.SentBy) result {
	if !knowsOriginator(e) {
		return result{}
	}
	originator, later := e.MM.History[0], append(slices.Clone(e.MM.History[1:]), flow.Hop{Sender: e.MM.Sender})
	for _, entry := range entries {
		if entry.Count == 0 && !namedBy(entry)(originator) && slices.ContainsFunc(later, namedBy(entry)) {
			return rules.Wrong(entryField(e, entry)).Breach("number 0 for %s, who only forwarded the MM", entry.Address)
		}
	}
	at := slices.IndexFunc(entries, naming(originator.Sender))
	switch {
	case originator.Hidden:
		return rules.OK()
	case at < 0:
		return blocked("1.4-17", "no entry for the original sender")
	}
	return rules.Wrong(entryField(e, entries[at])).Unless(entries[at].Count == 0, "number %d for the original sender, %s", entries[at].Count, entries[at].Address)
}

func leavesOutLatest(e *event, entries []mm4.SentBy) result {
	earlier := count(e.MM.History, func(hop flow.Hop) bool { return hop.Sender.Is(e.MM.Sender.Public) })
	if count(entries, naming(e.MM.Sender)) <= earlier {
		return rules.OK()
	}
	latest := entries[slices.IndexFunc(entries, naming(e.MM.Sender))]
	return rules.Forbidden(entryField(e, latest)).Breach("an entry for the forward by %s, who is in From", e.MM.Sender.Address())
}

// fits allows for a date with no time of day, which the grammar admits.
func fits(entry mm4.SentDate, hop flow.Hop) bool {
	const day = 24 * time.Hour
	dayOnly := entry.Date.Equal(entry.Date.Truncate(day))
	return flow.Near(entry.Date, hop.Times...) ||
		dayOnly && slices.ContainsFunc(hop.Times, func(t time.Time) bool { return entry.Date.Add(day/2).Sub(t).Abs() <= day })
}

func datesEarlierSendings(e *event, entries []mm4.SentDate) result {
	var results []result
	for i, hop := range e.MM.History {
		submission := i == 0 && knowsOriginator(e)
		switch {
		case hop.Hidden || len(hop.Times) == 0:
		case slices.ContainsFunc(entries, func(entry mm4.SentDate) bool { return fits(entry, hop) }):
			results = append(results, rules.OK())
		case submission && !slices.ContainsFunc(entries, func(entry mm4.SentDate) bool { return entry.Count == 0 }):
			results = append(results, rules.Note("the time of the submission is not given"))
		default:
			results = append(results, rules.Wrong(field(e, mm4.PreviouslySentDate)).Breach("no entry with the time at which %s sent the MM", hop.Sender.Address()))
		}
	}
	return rules.Worst(results...)
}

func datesMatchSenders(e *event, entries []mm4.SentDate) result {
	senders := mm4.PreviouslySentBy.All(e.Mail)
	var results []result
	for _, entry := range entries {
		// The hops that the date could be of. If there are none, it is the date that is wrong, not its number.
		hops := slices.DeleteFunc(slices.Clone(e.MM.History), func(hop flow.Hop) bool { return !fits(entry, hop) })
		numbered := func(hop flow.Hop) bool {
			own := slices.DeleteFunc(slices.Clone(senders), func(by mm4.SentBy) bool { return !namedBy(by)(hop) })
			return len(own) == 0 || slices.ContainsFunc(own, func(by mm4.SentBy) bool { return by.Count == entry.Count })
		}
		if len(hops) > 0 {
			results = append(results, rules.Wrong(field(e, mm4.PreviouslySentDate)).Unless(slices.ContainsFunc(hops, numbered),
				"number %d for the time at which %s sent the MM, who has another number", entry.Count, hops[0].Sender.Address()))
		}
	}
	if len(results) == 0 && datesEarlierSendings(e, entries).Outcome == rules.Broken {
		return blocked("1.4-18", "no entry with the time of an earlier sending")
	}
	return rules.Worst(results...)
}
