package runner

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/mmspec/mmspec/internal/capture"
	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/network"
	"github.com/mmspec/mmspec/internal/release"
	"github.com/mmspec/mmspec/internal/textfile"
	"github.com/mmspec/mmspec/internal/wiretap"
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
	for _, sc := range r.plan.all {
		if outcome := r.outcomes[sc]; outcome != nil {
			for _, o := range outcome.Each() {
				plays = append(plays, r.plan.capturePlay(o, o.Name()))
			}
		}
	}
	if r.strays != nil {
		r.strays.tap = tapOf(r.outside.lab.Network)
		plays = append(plays, r.plan.capturePlay(r.strays, ""))
	}
	plays = slices.DeleteFunc(plays, func(p *wiretap.Play) bool { return p == nil })
	var file, keys bytes.Buffer
	if err := wiretap.Write(&file, "mmspec "+release.Version(), plays); err != nil {
		return fmt.Errorf("%s: %w", CaptureFile, err)
	}
	for i, p := range plays {
		if i == 0 || p.Recording != plays[0].Recording {
			keys.Write(p.Recording.Keys())
		}
	}
	err := textfile.ReplacePrivate(filepath.Join(dir, CaptureFile), file.Bytes())
	if r.plan.KeyLog {
		return errors.Join(err, textfile.ReplacePrivate(filepath.Join(dir, KeyLogFile), keys.Bytes()))
	}
	// That of an earlier run would not fit this capture.
	if removal := os.Remove(filepath.Join(dir, KeyLogFile)); !errors.Is(removal, fs.ErrNotExist) {
		err = errors.Join(err, removal)
	}
	return err
}

// capturePlay returns nil for an outcome that had no tap.
func (p *plan) capturePlay(o *Outcome, name string) *wiretap.Play {
	if o.tap == nil {
		return nil
	}
	play := &wiretap.Play{Name: name, Role: o.judge.Profile.Role, Recording: o.tap, Records: o.log.Records(), Findings: map[int][]string{}}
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
