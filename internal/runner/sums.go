package runner

import (
	"slices"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/reports"
)

// withSummed adds to a selection the rows that its summing rows rest on.
func (k *Kit) withSummed(only []string) []string {
	all := slices.Clone(only)
	for _, q := range k.Catalog.All {
		if q.Sums == nil || !hasPrefix(only, q.ID) {
			continue
		}
		for _, prefix := range slices.Concat(q.Sums...) {
			for _, row := range k.Catalog.Under(q, prefix) {
				all = append(all, row.ID)
			}
		}
	}
	return all
}

// sumUp gives each summing row the verdict of the row that decides it, and lists the items.
func (p *plan) sumUp(r *reports.Results) {
	for i, q := range p.Catalog.All {
		if q.Sums != nil && p.excuse(q.Role, q.When) == "" && p.covers(q.ID) {
			derive(&r.Requirements[i], p.decider(q, r))
		}
		for _, term := range q.Sums {
			r.Requirements[i].Sums = append(r.Requirements[i].Sums, term...)
		}
		if item, ok := q.Item(); ok && p.excuse(q.Role, nil) == "" {
			r.StaticItems = append(r.StaticItems, reports.StaticItem{ID: item.ID, Requirement: q.ID, Mandatory: item.Mandatory, Verdict: r.Requirements[i].Verdict})
		}
	}
}

// decider returns the worst row of the worst term, with the checks of all. Of a term's alternatives the best that applies counts.
func (p *plan) decider(q catalog.Requirement, r *reports.Results) reports.Requirement {
	worst, checks := reports.Requirement{Verdict: reports.NotApplicable}, 0
	for _, term := range q.Sums {
		best := reports.Requirement{Verdict: reports.NotApplicable}
		for _, prefix := range term {
			group := reports.Requirement{Verdict: reports.NotApplicable}
			for _, row := range p.Catalog.Under(q, prefix) {
				entry := r.Requirements[p.Catalog.Index(row.ID)]
				if checks += entry.Checks; entry.Verdict.Outranks(group.Verdict) {
					group = entry
				}
			}
			if group.Verdict != reports.NotApplicable && (best.Verdict == reports.NotApplicable || best.Verdict.Outranks(group.Verdict)) {
				best = group
			}
		}
		if best.Verdict.Outranks(worst.Verdict) {
			worst = best
		}
	}
	worst.Checks = checks
	return worst
}

func derive(sum *reports.Requirement, from reports.Requirement) {
	sum.Verdict, sum.Checks, sum.Finding = from.Verdict, from.Checks, from.Finding
	sum.HarnessFault = from.HarnessFault
	switch from.Verdict {
	case reports.Pass:
		sum.Reason = "all that it sums up is met"
	case reports.NotApplicable:
		sum.Reason = "nothing that it sums up applies"
	default:
		sum.Reason = "it sums up " + from.ID + ": " + from.Reason
	}
	if sum.Verdict == reports.Fail && sum.Level != catalog.Shall {
		sum.Verdict = reports.Warn
	}
}
