package offline

import (
	"context"
	"fmt"
	"io"
	"net/netip"
	"strings"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/capture/dissect"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/wsptrace"
)

// probeUser is the user with which a run asks whether the SUT is there. What that draws from it is not judged.
const probeUser = "mmspec-probe"

// A Scanner cuts captures into episodes.
type Scanner struct {
	Profile *profile.Profile // optional
	SUT     []netip.AddrPort // optional; port 0 stands for any
	Keys    dissect.Keys
	Formats *trace.Formats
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
	sc := &scan{cast: newCast(s), names: newNames(s.Profile)}
	sc.groups = newGroups(func(g *group) { sc.episodes(g, take) })
	sc.run = ownRun{formats: s.Formats, profile: s.Profile, groups: sc.groups, links: map[capture.Flow][]*playLink{}}
	reader := dissect.Reader{Keys: s.Keys, Expect: sc.expect, Message: sc.message, Unfinished: sc.unfinished, Note: sc.run.note}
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
	names  *names
	groups *groups
	run    ownRun
	pushes pushes
}

func (s *scan) expect(flow capture.Flow) trace.Protocol {
	if link := s.run.linksOf(flow); len(link) > 0 {
		return link[len(link)-1].Protocol
	}
	return s.cast.expect(flow)
}

func (s *scan) message(m *dissect.Message) {
	if s.Formats.Read(&m.Record); !s.pushes.take(m, s.Profile) {
		return
	}
	if m.Protocol == wsptrace.Protocol {
		s.Formats.Read(&m.Record)
	}
	if m.Kind == trace.Message && m.Protocol == diametertrace.Protocol && s.Profile != nil && (s.Profile.MM10.Draft || len(s.Profile.MM10.Codes) > 0) {
		m.Reading = diametertrace.Read(s.Profile.MM10.Dictionary(), m.Data)
	}
	it := newItem(&m.Record)
	if it.SIP != nil && strings.Contains(it.SIP.Get("From"), probeUser) {
		return
	}
	it.fromClient = m.FromClient
	it.readPDU()
	s.names.keys(it)
	if s.run.isOn() {
		if g := s.run.place(it); g != nil && s.isWanted(it) {
			s.certify(it, m)
			s.groups.put(g, it)
		}
	} else if s.assign(it) {
		if it.Blind = trace.Beginning; s.Profile == nil {
			it.uses = it.implied()
		}
		s.certify(it, m)
		s.groups.add(it)
	}
}

// unfinished takes half a message where a run's peer has given up waiting for the rest, as the run has recorded it.
func (s *scan) unfinished(m *dissect.Message) {
	if s.run.isOn() && (m.Protocol == msrptrace.Protocol || m.Protocol == diametertrace.Protocol) {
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
