package wiretap

import (
	"bytes"
	"net/netip"
	"slices"
	"sort"
	"time"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// An entry is an event or a note, and what is said of it in the file.
type entry struct {
	*event
	note     *capture.Note
	at       time.Time
	plays    []*Play
	comments []string
	claimed  bool
}

// An index finds the events that carried a record.
type index struct {
	flows map[direction][]*entry
	sinks map[netip.AddrPort][]*entry // by receiver, for a record that does not know its sender
}

func indexOf(entries []*entry) index {
	x := index{map[direction][]*entry{}, map[netip.AddrPort][]*entry{}}
	for _, e := range entries {
		for _, way := range e.ways() {
			way = way.plain()
			x.flows[way], x.sinks[way.to] = append(x.flows[way], e), append(x.sinks[way.to], e)
		}
	}
	return x
}

// plain gives "any address" one spelling: a socket that is bound to 0.0.0.0 may call itself [::].
func plain(a netip.AddrPort) netip.AddrPort {
	if a.Addr().IsUnspecified() {
		return netip.AddrPortFrom(netip.IPv4Unspecified(), a.Port())
	}
	return a
}

func (d direction) plain() direction { return direction{plain(d.from), plain(d.to)} }

// ways returns the addresses that a record may know the event by. SCTP in UDP has ports of its own.
func (e *entry) ways() []direction {
	if p, ok := sctp.Parse(e.data); ok && e.kind == datagram && p.Checksum() != sctp.Wrong && p.Checksum() != sctp.Zero {
		inner := direction{netip.AddrPortFrom(e.from.Addr(), p.Source()), netip.AddrPortFrom(e.to.Addr(), p.Destination())}
		if inner != e.direction {
			return []direction{e.direction, inner}
		}
	}
	return []direction{e.direction}
}

// find returns the event that shows a record best, or nil. A peer records what it sends before it writes it,
// and what it receives right after the read that completes it.
func (x index) find(r trace.Record) *entry {
	flow := x.flows[direction{r.From.Addr, r.To.Addr}.plain()]
	if !r.From.Addr.IsValid() {
		flow = x.sinks[plain(r.To.Addr)]
	}
	if len(flow) == 0 {
		return nil
	}
	after := sort.Search(len(flow), func(i int) bool { return flow[i].at.After(r.At) })
	near := slices.Clone(flow[max(0, after-64):after])
	if slices.Reverse(near); r.Kind == trace.Message && flow[0].outbound {
		from := sort.Search(len(flow), func(i int) bool { return !flow[i].at.Before(r.At) })
		near = flow[from:min(len(flow), from+64)]
	}
	for _, fits := range []func(*entry) bool{
		func(e *entry) bool {
			return len(r.Data) > 0 && !e.claimed && (e.outbound || e.kind != written) && bytes.Contains(e.data, r.Data)
		},
		func(e *entry) bool { return r.Kind == trace.Message && len(e.data) > 0 && (!e.outbound || !e.claimed) },
		func(*entry) bool { return true },
	} {
		if at := slices.IndexFunc(near, fits); at >= 0 {
			near[at].claimed = true
			return near[at]
		}
	}
	return nil
}

// spread gives the handshakes and commands of a flow to its scenario, if it has just one.
func (x index) spread() {
	for way, flow := range x.flows {
		var owners []*Play
		for _, e := range slices.Concat(flow, x.flows[way.reverse()]) {
			for _, p := range e.plays {
				if len(owners) < 2 && !slices.Contains(owners, p) {
					owners = append(owners, p)
				}
			}
		}
		for _, e := range flow {
			if len(owners) == 1 {
				e.give(owners[0])
			}
		}
	}
}

func (e *entry) give(p *Play) {
	if !slices.Contains(e.plays, p) {
		e.plays = append(e.plays, p)
	}
}
