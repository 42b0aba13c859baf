package mm10lab

import (
	"net/netip"
	"time"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/transport/link"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// An opening is how a connection began, and the traces that show it.
type opening struct {
	records []trace.Record
	shown   map[*trace.Log]bool
}

// tap starts each trace that a connection appears in with that connection's opening, which the rules need.
func (l *Peers) tap(d *diameter.Dictionary) link.Tap {
	return func(event link.Event) {
		r := l.RecordOf(event, l.Profile.MM10Peer(), l.Profile.Role)
		r.Checksum = event.Checksum
		if r.Kind == trace.Message {
			r.Reading = diametertrace.Read(d, r.Data)
		}
		about, err := d.Parse(event.Request)
		if err != nil {
			about = diametertrace.Of(&r)
		}
		owner, log := l.owner(about), l.Strays
		if owner != nil {
			log = owner.Trace
		}
		if event.Inbound && r.Kind == trace.Message {
			l.Heard(r.To.Role)
		}
		l.add(log, [2]netip.AddrPort{event.Local, event.Remote.AddrPort}, r)
	}
}

func (l *Peers) add(log *trace.Log, ends [2]netip.AddrPort, r trace.Record) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if r.Kind == trace.Opened {
		l.links[ends] = &opening{shown: map[*trace.Log]bool{}}
	}
	if o := l.links[ends]; o != nil {
		if !o.shown[log] {
			for _, earlier := range o.records {
				log.Add(earlier)
			}
		}
		o.shown[log] = true
		if r.Kind == trace.Opened || diametertrace.Greets(&r) && len(o.records) < 3 {
			o.records, o.shown = append(o.records, r), map[*trace.Log]bool{log: true}
		}
	}
	if log.Add(r); r.Kind == trace.Closed {
		l.ended = time.Now()
		delete(l.links, ends)
	}
}
