// Package offline turns what a product has sent, and someone has saved, into traces for the judge.
package offline

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/diametertrace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/trace/msrptrace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
)

// An Exhibit is what is judged together, and apart from all else.
type Exhibit struct {
	Paths []string // several for the segments of one push
	Name  string   // what it is
	Text  string   // its decoding, as evidence
	// Profile is that of the sender: the one given, or else one that the records imply.
	Profile *profile.Profile
	Records []trace.Record

	// Excuse says why there is nothing to judge, and Problem what keeps it from being judged in full.
	Excuse, Problem string
}

// A File is a message and where it was read from.
type File struct {
	Path string
	decode.File
}

// Read returns the exhibits in files. The profile may be nil. The error names each file that cannot be used.
func Read(paths []string, p *profile.Profile) ([]Exhibit, error) {
	var files []File
	var errs []error
	for _, path := range paths {
		f, err := decode.ReadFile(path)
		if errors.Is(err, decode.ErrCapture) {
			err = fmt.Errorf("%w; give it as a regular file, not as a pipe or a hex dump", err)
		}
		files, errs = append(files, File{path, f}), append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return Exhibits(files, p), nil
}

// Exhibits gives each message an exhibit, but for the segments of one push, which share one.
func Exhibits(files []File, p *profile.Profile) []Exhibit {
	var exhibits []Exhibit
	var pushes joiner
	for _, f := range files {
		if s, isSMS := readSMS(f); isSMS {
			exhibits = append(exhibits, pushes.add(s, p)...)
		} else {
			exhibits = append(exhibits, single(f, p))
		}
	}
	return append(exhibits, pushes.unfinished()...)
}

func single(f File, given *profile.Profile) Exhibit {
	x := Exhibit{Paths: []string{f.Path}, Text: f.Message().Text()}
	s := sight(f.File)
	if x.Name, x.Excuse, x.Problem = s.name, s.excuse, s.problem; len(s.senders) == 0 {
		return x
	}
	x.Profile = &profile.Profile{Implied: true, Role: s.senders[0], Capabilities: s.capabilities}
	if given != nil {
		if !slices.Contains(s.senders, given.Role) {
			x.Profile, x.Excuse = nil, fmt.Sprintf("the %s sends it, and the profile describes the %s", s.senders[0].Title(), given.Role.Title())
			return x
		}
		x.Profile = given
	}
	record := trace.Record{
		Protocol: s.protocol, Transport: s.transport, Data: f.Data, Blind: trace.Context,
		From: trace.Party{Role: x.Profile.Role}, To: trace.Party{Role: s.receiver(x.Profile.Role)},
	}
	if f.LineEndsLost {
		record.Blind |= trace.LineEnds
	}
	x.Records = []trace.Record{record}
	return x
}

func (s sighting) receiver(sender catalog.Role) catalog.Role {
	switch {
	case s.protocol == msrptrace.Protocol || s.protocol == msrptrace.BareSDP:
		return pushAgents(sender == catalog.PushSender)[0]
	case s.protocol == diametertrace.Protocol:
		return (&profile.Profile{Role: sender}).MM10Peer()
	case sender == catalog.VASP:
		return catalog.Relay
	case slices.Contains(s.capabilities, catalog.MM7):
		return catalog.VASP
	case slices.Contains(s.capabilities, catalog.MM3):
		return catalog.Internet
	case s.protocol == mailtrace.Protocol:
		return catalog.Foreign
	case s.protocol != siptrace.Protocol && sender == catalog.UA:
		return catalog.Relay
	case s.protocol != siptrace.Protocol:
		return catalog.UA
	case sender != catalog.HSP:
		return catalog.HSP
	}
	return s.beyondHSP
}
