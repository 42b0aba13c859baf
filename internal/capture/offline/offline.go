// Package offline turns what a product has sent, and someone has saved, into traces for the judge.
package offline

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/trace"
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

// Read returns the exhibits in files. The error names each file that cannot be used.
func (r Reader) Read(paths []string) ([]Exhibit, error) {
	var files []File
	var errs []error
	for _, path := range paths {
		f, err := r.Decoder.ReadFile(path)
		if errors.Is(err, decode.ErrCapture) {
			err = fmt.Errorf("%w; give it as a regular file, not as a pipe or a hex dump", err)
		}
		files, errs = append(files, File{path, f}), append(errs, err)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return r.Exhibits(files), nil
}

// Exhibits gives each message an exhibit. Files that make one message together share one.
func (r Reader) Exhibits(files []File) (exhibits []Exhibit) {
	var gatherers []Gatherer
	for _, part := range r.Parts {
		if part.Gather != nil {
			gatherers = append(gatherers, part.Gather(r))
		}
	}
	for _, f := range files {
		exhibits = append(exhibits, r.take(gatherers, f)...)
	}
	for _, g := range gatherers {
		exhibits = append(exhibits, g.Rest()...)
	}
	return exhibits
}

func (r Reader) take(gatherers []Gatherer, f File) []Exhibit {
	for _, g := range gatherers {
		if completed, isOwn := g.Take(f); isOwn {
			return completed
		}
	}
	return []Exhibit{r.Single(f)}
}

// Single returns the exhibit of a file that holds a whole message.
func (r Reader) Single(f File) Exhibit {
	x := Exhibit{Paths: []string{f.Path}, Text: f.Message().Text()}
	var s Sighting
	for _, part := range r.Parts {
		if part.Sight != nil {
			part.Sight(f.File, &s)
		}
	}
	if x.Name, x.Excuse, x.Problem = s.Name, s.Excuse, s.Problem; len(s.Senders) == 0 {
		return x
	}
	x.Profile = &profile.Profile{Implied: true, Role: s.Senders[0], Capabilities: s.Capabilities}
	if given := r.Profile; given != nil {
		if !slices.Contains(s.Senders, given.Role) {
			x.Profile, x.Excuse = nil, fmt.Sprintf("the %s sends it, and the profile describes the %s", s.Senders[0].Title(), given.Role.Title())
			return x
		}
		x.Profile = given
	}
	record := trace.Record{
		Protocol: s.Protocol, Transport: s.Transport, Data: f.Data, Blind: trace.Context,
		From: trace.Party{Role: x.Profile.Role}, To: trace.Party{Role: s.Receiver(x.Profile.Role)},
	}
	if f.LineEndsLost {
		record.Blind |= trace.LineEnds
	}
	r.Formats.Read(&record)
	x.Records = []trace.Record{record}
	return x
}
