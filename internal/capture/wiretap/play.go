package wiretap

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/trace"
)

// A Play is one scenario as it was played, or what lay outside any.
type Play struct {
	Name      string       // empty outside any scenario
	Recording *Recording   // its own, or the one that all share
	Role      catalog.Role // the SUT's
	Users     []capture.NoteUser
	Records   []trace.Record
	Findings  map[int][]string // by the number of the record; under 0 are those that have none

	start *entry
}

// gather returns the packets and notes of the plays, with their comments, in the order of time.
func gather(plays []*Play, f *framer) []*entry {
	var taps []*Recording
	sharers := map[*Recording][]*Play{}
	for _, p := range plays {
		if sharers[p.Recording] = append(sharers[p.Recording], p); len(sharers[p.Recording]) == 1 {
			taps = append(taps, p.Recording)
		}
	}
	var starts, rest []*entry
	for _, tap := range taps {
		events := tap.entries()
		rest = append(append(rest, events...), attribute(events, sharers[tap])...)
	}
	for _, p := range plays {
		p.start = &entry{note: &capture.Note{Scenario: p.Name, Role: p.Role, Links: p.links(f), Users: p.Users}, plays: []*Play{p}, comments: p.Findings[0]}
	}
	for _, e := range rest {
		for _, p := range e.plays {
			if p.start.at.IsZero() || e.at.Before(p.start.at) {
				p.start.at = e.at
			}
		}
	}
	for _, p := range plays {
		if !p.start.at.IsZero() {
			starts = append(starts, p.start)
		}
	}
	// In virtual time a step begins at the instant of the packet that ended the one before, so notes go after packets.
	all := slices.Concat(starts, rest)
	sortByTime(all)
	return all
}

func (p *Play) links(f *framer) (links []capture.NoteLink) {
	seen := map[direction]bool{}
	for _, r := range p.Records {
		peer, sut := r.From, r.To
		if peer.Role == p.Role {
			peer, sut = sut, peer
		}
		if way := (direction{peer.Addr, sut.Addr}); !seen[way] && capture.NoteOf(r) == nil {
			seen[way] = true
			at := netip.AddrPortFrom(f.known(peer.Addr.Addr(), sut.Addr.Addr()), peer.Addr.Port())
			links = append(links, capture.NoteLink{Peer: at, SUT: sut.Addr, Role: string(peer.Role), Protocol: r.Protocol, User: r.User})
		}
	}
	return links
}

func (t *Recording) entries() []*entry {
	t.mu.Lock()
	defer t.mu.Unlock()
	var entries []*entry
	sent := map[direction]bool{}
	for _, e := range t.events {
		sent[e.direction] = sent[e.direction] || e.outbound
	}
	for _, e := range t.events {
		if !e.outbound && sent[e.direction] {
			continue // between two peers, all is heard twice
		}
		// In virtual time, reads at one instant take one segment apart.
		if n := len(entries) - 1; n >= 0 && e.kind == written && !e.outbound && entries[n].kind == written && entries[n].direction == e.direction && entries[n].at.Equal(e.at) {
			entries[n].data = append(entries[n].data, e.data...)
		} else if own := *e; own.count() > 0 {
			own.data = slices.Clip(own.data)
			entries = append(entries, &entry{event: &own, at: e.at})
		}
	}
	if t.size > MaxBytes && len(entries) > 0 {
		last := entries[len(entries)-1]
		last.comments = []string{fmt.Sprintf("the limit of %d MiB is reached: later packets of these sockets are left out", MaxBytes>>20)}
	}
	return entries
}

// attribute comments the events of one tap, and returns notes for the records that are none of them.
func attribute(events []*entry, plays []*Play) (notes []*entry) {
	type owned struct {
		*trace.Record
		play *Play
	}
	var records []owned
	for _, p := range plays {
		for i := range p.Records {
			records = append(records, owned{&p.Records[i], p})
		}
	}
	slices.SortStableFunc(records, func(a, b owned) int { return a.At.Compare(b.At) })
	x := indexOf(events)
	for _, r := range records {
		var e *entry
		if note := capture.NoteOf(*r.Record); note != nil {
			e = &entry{note: &capture.Note{Scenario: r.play.Name, Record: note}, at: r.At}
			notes = append(notes, e)
		} else if e = x.find(*r.Record); e == nil {
			r.play.Findings[0] = append(r.play.Findings[0], r.play.Findings[r.Seq]...)
			continue
		}
		e.give(r.play)
		e.comments = append(append(e.comments, fmt.Sprint("record ", r.Seq)), r.play.Findings[r.Seq]...)
	}
	if x.spread(); len(plays) == 1 {
		for _, e := range events {
			e.give(plays[0])
		}
	}
	return notes
}

func sortByTime(entries []*entry) {
	slices.SortStableFunc(entries, func(a, b *entry) int { return a.at.Compare(b.at) })
}
