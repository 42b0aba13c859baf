package runner

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/reports"
)

// Write writes all the files of a run into dir, and closes the spool. The results are those of Finish.
// Until now, no file of an earlier run has been touched.
func (r *Run) Write(dir string, results *reports.Results, strict bool) error {
	r.renderTheRest()
	err := r.spool.MakeRoomFor(func() error { return r.writeFiles(dir, results, strict) })
	return errors.Join(err, r.spool.Close())
}

func (r *Run) writeFiles(dir string, results *reports.Results, strict bool) error {
	writers := []func() error{
		func() error { return results.Write(dir, strict) },
		func() error { return r.writeCapture(dir) },
		func() error { return r.writeEvidence(dir) },
		func() error { return r.writeHTML(dir, results) },
	}
	errs := make([]error, len(writers))
	inParallel(writers, func(i int, write func() error) { errs[i] = write() })
	return errors.Join(errs...)
}

// writeEvidence writes each scenario's trace into dir, and removes those of scenarios that did not run.
// It ends at the first file that cannot be written.
func (r *Run) writeEvidence(dir string) error {
	earlier, _ := os.ReadDir(filepath.Join(dir, "evidence")) // most often there are none
	stale := map[string]bool{}
	for _, sc := range r.plan.all {
		stale[sc.ID+".txt"], stale[sc.ID+twinSuffix+".txt"] = true, true
	}
	for _, o := range r.played() {
		path := filepath.Join(dir, o.evidencePath())
		text, err := o.rendered.evidence.Bytes()
		if err != nil {
			return err
		}
		if err := textfile.Replace(path, text); err != nil {
			return err
		}
		delete(stale, filepath.Base(path))
	}
	var errs []error
	for _, file := range earlier {
		if stale[file.Name()] {
			errs = append(errs, os.Remove(filepath.Join(dir, "evidence", file.Name())))
		}
	}
	return errors.Join(errs...)
}

// played returns the outcomes that have a trace, in the order of the suite, and last what lay outside any scenario.
func (r *Run) played() (all []*Outcome) {
	for _, sc := range r.plan.all {
		if o := r.outcomes[sc]; o != nil {
			all = append(all, o.Each()...)
		}
	}
	return slices.DeleteFunc(append(all, r.strays), func(o *Outcome) bool { return o.evidencePath() == "" })
}

func (o *Outcome) heading() string {
	sc := o.Scenario
	if sc == nil {
		return "What crossed the wire outside any scenario\n"
	}
	heading := fmt.Sprintf("Scenario: %s (%s:%d)\n", sc.Name, sc.File, sc.Line)
	for _, step := range sc.Steps {
		heading += "  " + step.Keyword + " " + step.Text + "\n"
	}
	return heading + fmt.Sprintf("\nRecords after #%d are the clean-up.\n", o.proper)
}

// EvidenceFiles lists the evidence that Write writes, as paths from its folder.
func (r *Run) EvidenceFiles() (paths []string) {
	for _, o := range r.played() {
		paths = append(paths, o.evidencePath())
	}
	return paths
}
