package offline

import (
	"context"
	"fmt"
	"io"
	"net/netip"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
)

// A Scanner cuts captures into episodes.
type Scanner struct {
	Reader
	SUT  []netip.AddrPort // optional; port 0 stands for any
	Keys dissect.Keys
}

// An Episode is what one sender took part in, of the messages that belong together.
type Episode struct {
	Profile *profile.Profile // the sender's: the one given, or else one that the records imply
	Users   []profile.User
	Records []trace.Record
	// Judged marks the records that an earlier episode has had. Here they are only context. It may be nil.
	Judged   []bool
	Scenario string // in a run's own capture
}

// A Survey says what a scan has met, besides episodes.
type Survey struct {
	Frames int
	// Problems kept some of the SUT's traffic from being judged, or may have. Remarks are on what may be anyone's.
	Problems, Remarks []string
}

// Scan passes on each episode once it is over. After an error it has passed on all that came before the damage.
func (s Scanner) Scan(ctx context.Context, in io.Reader, take func(Episode)) (Survey, error) {
	sc := &scan{cast: newCast(s), names: newNames(s.Profile), kinds: s.links()}
	for _, part := range s.Parts {
		if part.Rework != nil {
			sc.reworks = append(sc.reworks, part.Rework(s.Profile))
		}
	}
	sc.groups = newGroups(func(g *group) { sc.episodes(g, take) })
	sc.run = ownRun{formats: s.Formats, profile: s.Profile, groups: sc.groups, links: map[capture.Flow][]*playLink{}}
	reader := dissect.Reader{Codecs: s.Codecs, Keys: s.Keys, Expect: sc.expect, Message: sc.message, Unfinished: sc.unfinished, Note: sc.run.note}
	stats, err := reader.Read(interruptible{ctx, in})
	sc.groups.closeAll()
	if ctx.Err() != nil {
		err = nil
	}
	return sc.survey(stats), err
}

type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}

type scan struct {
	*cast
	names   *names
	groups  *groups
	run     ownRun
	kinds   links
	reworks []func(*dissect.Message) bool
}

func (s *scan) expect(flow capture.Flow) trace.Protocol {
	if link := s.run.linksOf(flow); len(link) > 0 {
		return link[len(link)-1].Protocol
	}
	return s.cast.expect(flow)
}

func (s *scan) message(m *dissect.Message) {
	s.Formats.Read(&m.Record)
	for _, rework := range s.reworks {
		if !rework(m) {
			return
		}
	}
	clues := m.Clues(s.Profile)
	if clues.IsProbe {
		return
	}
	it := &item{Seen: Seen{&m.Record, m.Cargo(), m.FromClient}, kind: s.kinds.of(m.Protocol)}
	clues.AddCargo(it.Cargo)
	s.names.keys(it, clues)
	if s.run.isOn() {
		if g := s.run.place(it, clues); g != nil && s.isWanted(it) {
			s.certify(it, m)
			s.groups.put(g, it)
		}
	} else if s.assign(it) {
		it.Blind = trace.Beginning
		it.uses = s.implied(it)
		s.certify(it, m)
		s.groups.add(it)
	}
}

// implied returns the capabilities that a record uses, unless there is a profile to say.
func (s *scan) implied(it *item) (uses []catalog.Capability) {
	for _, part := range s.Parts {
		if s.Profile == nil && part.Implies != nil {
			uses = part.Implies(&it.Seen, uses)
		}
	}
	return uses
}

// unfinished takes half a message where a run's peer has given up waiting for the rest, as the run has recorded it.
func (s *scan) unfinished(m *dissect.Message) {
	if s.run.isOn() && s.kinds.of(m.Protocol).KeepsUnfinished {
		s.message(m)
	}
}

func (s *scan) survey(stats dissect.Stats) Survey {
	v := Survey{stats.Frames, stats.Unread(), stats.Lost()}
	if s.run.omitted > 0 {
		v.Problems = append(v.Problems, fmt.Sprintf("%d notes of the run were too large for the capture", s.run.omitted))
	}
	var own, other bool
	for _, sealed := range stats.Sealed {
		text := sealed.String()
		if isOwn := s.run.isOn() || s.isSUT(sealed.From) || s.isSUT(sealed.To); isOwn && !own {
			own, v.Problems = true, append(v.Problems, text)
		} else if !isOwn && !other {
			other, v.Remarks = true, append(v.Remarks, text)
		}
	}
	if s.unjudged != "" {
		v.Remarks = append(v.Remarks, s.unjudged)
	}
	return v
}
