package wiretap

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"io"
	"net/netip"
	"slices"
	"time"

	"github.com/mmspec/mmspec/internal/support/spool"
)

// A Packed is the part of a capture that one play with a recording of its own has made, put aside until the run ends.
type Packed struct {
	name        string
	first, last time.Time
	entries     spool.Piece
}

// A packedEntry has no headers yet: the numbers in them, and in a note, depend on all that comes before it.
type packedEntry struct {
	At       time.Time
	Comments []string
	Claimed  bool
	Note     []byte // as JSON; without one, the entry is an event
	Kind     kind
	From, To netip.AddrPort
	Data     []byte
	PPID     uint32
	Stream   uint16
}

// Pack puts a play into the spool. It returns nil for one in which nothing happened.
func Pack(p *Play, to *spool.Spool) (*Packed, error) {
	entries := gather([]*Play{p}, newFramer())
	if len(entries) == 0 {
		return nil, nil
	}
	packed := make([]packedEntry, len(entries))
	for i, e := range entries {
		var err error
		if packed[i], err = e.pack(); err != nil {
			return nil, err
		}
	}
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(packed); err != nil {
		return nil, err
	}
	return &Packed{name: p.Name, first: entries[0].at, last: entries[len(entries)-1].at, entries: to.Put(data.Bytes())}, nil
}

func (e *entry) pack() (packedEntry, error) {
	if e.note != nil {
		note, err := json.Marshal(e.note)
		return packedEntry{At: e.at, Comments: e.comments, Note: note}, err
	}
	return packedEntry{
		At: e.at, Comments: e.comments, Claimed: e.claimed,
		Kind: e.kind, From: e.from, To: e.to, Data: e.data, PPID: e.ppid, Stream: e.stream,
	}, nil
}

func (p *Packed) unpack() ([]*entry, error) {
	data, err := p.entries.Bytes()
	if err != nil {
		return nil, err
	}
	var packed []packedEntry
	if err := gob.NewDecoder(bytes.NewReader(data)).Decode(&packed); err != nil {
		return nil, err
	}
	owner := []*Play{{Name: p.name}}
	entries := make([]*entry, len(packed))
	for i, e := range packed {
		entries[i] = &entry{at: e.At, plays: owner, comments: e.Comments, claimed: e.Claimed}
		if e.Note == nil {
			entries[i].event = &event{direction: direction{e.From, e.To}, kind: e.Kind, data: e.Data, ppid: e.PPID, stream: e.Stream}
		} else if err := json.Unmarshal(e.Note, &entries[i].note); err != nil {
			return nil, err
		}
	}
	owner[0].start = entries[0]
	return entries, nil
}

// WritePacked writes what Write would have made of the plays. It holds only those in memory that overlap in time.
func WritePacked(out io.Writer, application string, plays []*Packed) error {
	w, err := newWriter(out, application)
	if err != nil {
		return err
	}
	plays = slices.Clone(plays)
	slices.SortStableFunc(plays, func(a, b *Packed) int { return a.first.Compare(b.first) })
	for len(plays) > 0 {
		together := overlapping(plays)
		var entries []*entry
		for _, p := range plays[:together] {
			own, err := p.unpack()
			if err != nil {
				return err
			}
			entries = append(entries, own...)
		}
		sortByTime(entries)
		if err := w.write(entries); err != nil {
			return err
		}
		plays = plays[together:]
	}
	return w.finish()
}

// overlapping returns how many of the plays, which are in the order of their starts, go by before a pause.
func overlapping(plays []*Packed) int {
	end := plays[0].last
	for i, p := range plays {
		if p.first.After(end) {
			return i
		}
		if p.last.After(end) {
			end = p.last
		}
	}
	return len(plays)
}
