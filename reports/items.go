package reports

import "fmt"

// A StaticItem is the status of one entry in a spec's own table of static conformance requirements.
type StaticItem struct {
	ID          string  `json:"id"`
	Requirement string  `json:"requirement"` // the row that stands for it
	Mandatory   bool    `json:"mandatory"`
	Verdict     Verdict `json:"verdict"` // not-applicable for an option that is not declared
}

// staticItems shows each item's status, where one role is under test.
func (c *Console) staticItems(r *Results) {
	if len(r.StaticItems) == 0 || r.SUT.Role == "" {
		return
	}
	fmt.Fprint(c.Out, "\nStatic conformance requirements\n")
	for _, item := range r.StaticItems {
		status := "optional "
		if item.Mandatory {
			status = "mandatory"
		}
		fmt.Fprintf(c.Out, "  %s  %s  %s\n", item.ID, status, c.paint(item.Verdict, string(item.Verdict)))
	}
}
