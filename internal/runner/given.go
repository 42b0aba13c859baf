package runner

import (
	"github.com/mmspec/mmspec/internal/runner/suite"
	"github.com/mmspec/mmspec/internal/trace"
)

// OptionsFor returns options that run the scenarios of a feature file in memory, in place of the embedded ones.
func (k *Kit) OptionsFor(file suite.File) (Options, error) {
	given, err := k.loader().Paths(nil, file)
	return Options{given: given, Seed: 1}, err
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
