package variant

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
)

// shared gives each shall that only sums up others the narrowest of their mutants, under an id of its own.
// A row for which another can stand in would not do.
func shared(c *catalog.Catalog, mutants []Variant) []Variant {
	var all []Variant
	for _, sum := range c.All {
		if sum.Sums == nil {
			continue
		}
		var rows []catalog.Requirement
		for _, term := range sum.Sums {
			if len(term) == 1 && sum.Level == catalog.Shall {
				rows = append(rows, c.Under(sum, term[0])...)
			}
		}
		candidates := slices.DeleteFunc(slices.Clone(mutants), func(v Variant) bool {
			return !slices.ContainsFunc(rows, func(r catalog.Requirement) bool { return r.ID == v.Breaks })
		})
		if len(candidates) == 0 {
			continue
		}
		v := slices.MinFunc(candidates, func(a, b Variant) int { return len(a.Also) - len(b.Also) })
		v.ID, v.Breaks, v.Also = v.ID+"."+strings.ToLower(sum.ID), sum.ID, append([]string{v.Breaks}, v.Also...)
		all = append(all, v)
	}
	return all
}
