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

// WriteCapture writes trace.pcapng into dir and, if it was asked for, the key log. Only their owner may read them.
func (r *Run) WriteCapture(dir string) error {
	var plays []*wiretap.Play
	var keys []byte
	for _, o := range r.played() {
		if o.tap == nil {
			continue
		}
		if len(plays) == 0 || o.tap != plays[0].Recording {
			keys = append(keys, o.tap.Keys()...)
		}
		plays = append(plays, r.plan.capturePlay(o))
	}
	err := textfile.ReplaceWith(filepath.Join(dir, CaptureFile), textfile.Private, func(w io.Writer) error {
		return wiretap.Write(w, "mmspec "+release.Version(), plays)
	})
	if r.plan.KeyLog {
		return errors.Join(err, textfile.ReplaceWith(filepath.Join(dir, KeyLogFile), textfile.Private, textfile.Bytes(keys)))
	}
	// That of an earlier run would not fit this capture.
	if removal := os.Remove(filepath.Join(dir, KeyLogFile)); !errors.Is(removal, fs.ErrNotExist) {
		err = errors.Join(err, removal)
	}
	return err
}

func (p *plan) capturePlay(o *Outcome) *wiretap.Play {
	play := &wiretap.Play{Role: o.judge.Profile.Role, Recording: o.tap, Records: o.log.Records(), Findings: map[int][]string{}}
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
