package gate

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/mmspec/mmspec/internal/support/spool"
	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
)

// A snapshot's first line gives the version of its format.
const (
	snapshotMark    = "# mmspec snapshot "
	snapshotHeading = snapshotMark + "1\n"
	snapshotSuffix  = ".snap"
)

// Snapshots is a folder with the recorded wire messages of each scenario.
type Snapshots struct {
	dir      string
	recorded map[string]digest // by scenario; the text is read again only to show a difference
}

type digest [sha256.Size]byte

func digestOf(text string) digest { return sha256.Sum256([]byte(text)) }

// Taken is the snapshots of a run, by scenario.
type Taken map[string]spool.Piece

func (t Taken) text(name string) (string, error) {
	data, err := t[name].Bytes()
	return tidy(string(data)), err
}

// LoadSnapshots reads a folder. One that does not exist holds none.
func LoadSnapshots(dir string) (*Snapshots, error) {
	s := &Snapshots{dir: dir, recorded: map[string]digest{}}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the snapshots cannot be read: %w", err)
	}
	for _, entry := range entries {
		name, ok := strings.CutSuffix(entry.Name(), snapshotSuffix)
		if !ok {
			continue
		}
		body, err := s.read(name)
		if err != nil {
			return nil, err
		}
		s.recorded[name] = digestOf(body)
	}
	return s, nil
}

// read returns a recorded snapshot without its heading.
func (s *Snapshots) read(name string) (string, error) {
	text, err := textfile.Read(s.path(name))
	if err != nil {
		return "", err
	}
	body, known := strings.CutPrefix(tidy(string(text)), snapshotHeading)
	switch {
	case !known && bytes.HasPrefix(text, []byte(snapshotMark)):
		return "", fmt.Errorf("%s:1: a later mmspec is needed for this version of snapshot", s.path(name))
	case !known:
		return "", fmt.Errorf("%s:1: this is not a snapshot of mmspec; give the snapshots a folder of their own", s.path(name))
	}
	return body, nil
}

func (s *Snapshots) path(name string) string { return filepath.Join(s.dir, name+snapshotSuffix) }

// tidy drops the spaces at the ends of lines and of the text, which editors and Git hooks change unasked.
func tidy(text string) string {
	var b strings.Builder
	for line := range strings.Lines(strings.TrimRight(text, " \t\n")) {
		b.WriteString(strings.TrimRight(line, " \t\n") + "\n")
	}
	return b.String()
}

// Apply books as a regression each snapshot of the run that differs from the recorded one or has none, and each
// recorded one that the run lacks, unless the user left its scenario out.
func (s *Snapshots) Apply(r *reports.Results, taken Taken, leftOut func(name string) bool) error {
	r.Gate.Snapshots = s.dir
	if r.IsCutShort() {
		return nil
	}
	book := func(kind reports.RegressionKind, name, reason, changes string) {
		r.Gate.Regressions = append(r.Gate.Regressions, reports.Regression{Kind: kind, ID: printable(name), Reason: reason, Diff: changes})
	}
	for _, name := range slices.Sorted(maps.Keys(taken)) {
		now, err := taken.text(name)
		if err != nil {
			return err
		}
		switch recorded, found := s.recorded[name]; {
		case !found:
			book(reports.SnapshotMissing, name, "it has no snapshot", "")
		case recorded != digestOf(now):
			old, err := s.read(name)
			if err != nil {
				return err
			}
			book(reports.SnapshotDiffers, name, "its wire messages differ from the snapshot", unified(s.path(name), old, now))
		}
	}
	for _, name := range s.unused(taken, leftOut) {
		book(reports.SnapshotUnused, name, "it has a snapshot, but no such scenario ran", "")
	}
	return nil
}

func unified(path, old, now string) string {
	var b strings.Builder
	for line := range strings.Lines(string(diff.Diff(path, []byte(snapshotHeading+old), "this run", []byte(snapshotHeading+now)))) {
		if b.Len() > 0 || strings.HasPrefix(line, "--- ") {
			b.WriteString(trace.Printable(strings.TrimSuffix(line, "\n")) + "\n")
		}
	}
	return b.String()
}

func (s *Snapshots) unused(taken Taken, leftOut func(string) bool) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.recorded)), func(name string) bool {
		_, ran := taken[name]
		return ran || leftOut(name)
	})
}

// Update makes the folder agree with a run.
func (s *Snapshots) Update(r *reports.Results, taken Taken, leftOut func(name string) bool) error {
	if r.IsCutShort() {
		return errors.New("the snapshots are left as they were, because " + whyCutShort(r))
	}
	for name := range taken {
		text, err := taken.text(name)
		if err != nil {
			return err
		}
		if s.recorded[name] == digestOf(text) {
			continue
		}
		if len(snapshotHeading+text) > textfile.MaxSize {
			return fmt.Errorf("the snapshot of %s is larger than %d MiB; leave the scenario out with --skip", name, textfile.MaxSize>>20)
		}
		if err := textfile.Replace(s.path(name), []byte(snapshotHeading+text)); err != nil {
			return err
		}
		s.recorded[name] = digestOf(text)
	}
	for _, name := range s.unused(taken, leftOut) {
		if err := os.Remove(s.path(name)); err != nil {
			return err
		}
		delete(s.recorded, name)
	}
	return nil
}
