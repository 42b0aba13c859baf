package runner

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/capture/wiretap"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/runner/release"
	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/transport/network"
)

// The files of a run's capture.
const (
	CaptureFile = "trace.pcapng"
	KeyLogFile  = "trace.keylog"
)

// tapped returns the site as the lab is to have it: with a tap on its network, if the run keeps a capture.
func (o Options) tapped(site lab.Site) lab.Site {
	if o.Capture {
		tap := wiretap.New(site.Network)
		if site.Network = tap; o.KeyLog {
			site.KeyLog = tap.KeyLog()
		}
	}
	return site
}

func tapOf(n network.Network) *wiretap.Recording {
	if tap, ok := n.(*wiretap.Tap); ok {
		return tap.Recording
	}
	return nil
}

// writeCapture writes trace.pcapng into dir and, if it was asked for, the key log. Only their owner may read them.
func (r *Run) writeCapture(dir string) error {
	err := textfile.ReplaceWith(filepath.Join(dir, CaptureFile), textfile.Private, r.writePackets)
	if r.plan.KeyLog {
		return errors.Join(err, textfile.ReplaceWith(filepath.Join(dir, KeyLogFile), textfile.Private, r.writeKeys))
	}
	// That of an earlier run would not fit this capture.
	if removal := os.Remove(filepath.Join(dir, KeyLogFile)); !errors.Is(removal, fs.ErrNotExist) {
		err = errors.Join(err, removal)
	}
	return err
}

func (r *Run) writePackets(w io.Writer) error {
	application := "mmspec " + release.Version()
	var shared []*wiretap.Play
	var packed []*wiretap.Packed
	for _, o := range r.played() {
		switch {
		case o.rendered.packetsErr != nil:
			return o.rendered.packetsErr
		case o.rendered.packets != nil:
			packed = append(packed, o.rendered.packets)
		case r.outside != nil && o.tap != nil:
			shared = append(shared, r.plan.capturePlay(o))
		}
	}
	if r.outside != nil {
		return wiretap.Write(w, application, shared)
	}
	return wiretap.WritePacked(w, application, packed)
}

func (r *Run) writeKeys(w io.Writer) error {
	if r.outside != nil && r.strays.tap != nil {
		_, err := w.Write(r.strays.tap.Keys())
		return err
	}
	for _, o := range r.played() {
		if _, err := o.rendered.keys.WriteTo(w); err != nil {
			return err
		}
	}
	return nil
}

func (p *plan) capturePlay(o *Outcome) *wiretap.Play {
	play := &wiretap.Play{Role: p.roleIn(o), Recording: o.tap, Records: o.log.Records(), Findings: map[int][]string{}}
	if o.Scenario != nil {
		play.Name = o.Name()
	}
	for _, user := range o.users {
		play.Users = append(play.Users, capture.NoteUser{Public: user.Public.String(), MSISDN: user.MSISDN})
	}
	for _, f := range p.playOf(o).Findings {
		text := fmt.Sprintf("%s %s: expected: %s; found: %s", f.Verdict, f.Requirement, clip(f.Expected), f.Found)
		if !slices.Contains(play.Findings[f.Record], text) {
			play.Findings[f.Record] = append(play.Findings[f.Record], text)
		}
	}
	return play
}
