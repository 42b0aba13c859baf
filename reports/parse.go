package reports

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

// Parse reads the content of a results.json.
func Parse(data []byte) (*Results, error) {
	var r Results
	err := json.Unmarshal(data, &r)
	switch {
	case r.Schema > Schema:
		return nil, fmt.Errorf("this mmspec reads schema %d; a later mmspec is needed for schema %d", Schema, r.Schema)
	case err != nil:
		return nil, fmt.Errorf("this is not the results.json of a run: %w", err)
	case r.Schema != Schema || len(r.Requirements) == 0:
		return nil, errors.New("this is not the results.json of a run: it lacks the schema or the requirements")
	}
	for _, q := range r.Requirements {
		if !slices.Contains(verdicts(), q.Verdict) {
			return nil, fmt.Errorf("%q has the unknown verdict %q", q.ID, q.Verdict)
		}
	}
	for _, s := range r.Scenarios {
		if !slices.Contains(verdicts(), s.Verdict) {
			return nil, fmt.Errorf("%q has the unknown verdict %q", s.ID, s.Verdict)
		}
	}
	return &r, nil
}

// verdicts lists them in the order in which a report counts them.
func verdicts() []Verdict { return []Verdict{Pass, Fail, Warn, Inconclusive, NotRun, NotApplicable} }
