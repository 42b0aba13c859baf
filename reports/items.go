package reports

// A StaticItem is the status of one entry in a spec's own table of static conformance requirements.
type StaticItem struct {
	ID          string  `json:"id"`
	Requirement string  `json:"requirement"` // the row that stands for it
	Mandatory   bool    `json:"mandatory"`
	Verdict     Verdict `json:"verdict"` // not-applicable for an option that is not declared
}
