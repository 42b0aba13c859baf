package runner

import (
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/trace"
)

// OptionsFor returns options that run the scenarios of a feature file in memory, in place of the embedded ones.
func (k *Kit) OptionsFor(file suite.File) (Options, error) {
	given, err := k.loader().Paths(nil, file)
	return Options{Given: given, Seed: 1}, err
}

// ReadAmongOthers reads feature files in which a module may also keep scenarios that have nothing to do with mmspec.
func (k *Kit) ReadAmongOthers(paths []string) (*suite.Suite, error) {
	loader := k.loader()
	loader.AmongOthers = true
	return loader.Paths(paths)
}

// WouldPlay checks the options, and returns the scenarios that a run would play.
func (k *Kit) WouldPlay(options Options) (map[*suite.Scenario]bool, error) {
	p, err := k.plan(options)
	if err != nil {
		return nil, err
	}
	played := map[*suite.Scenario]bool{}
	for _, sc := range p.suite.Scenarios {
		played[sc] = p.runs(sc)
	}
	return played, nil
}

// Records returns all that a finished run recorded, scenario by scenario.
func (r *Run) Records() []trace.Record {
	var records []trace.Record
	for _, sc := range r.plan.all {
		if o := r.outcomes[sc]; o != nil && o.log != nil {
			records = append(records, o.log.Records()...)
		}
	}
	if r.strays != nil {
		records = append(records, r.strays.log.Records()...)
	}
	return records
}
