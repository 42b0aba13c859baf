package gate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/support/textfile"
	"github.com/mmspec/mmspec/internal/support/yamlfile"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/reports"
)

func printable(text string) string { return trace.Printable(strings.Join(strings.Fields(text), " ")) }

func whyCutShort(r *reports.Results) string {
	if len(r.HarnessFaults) > 0 {
		return "mmspec itself went wrong"
	}
	return "the run did not reach its end"
}

// Update makes the file agree with a run. Reasons and comments stay for as long as their fault has an entry.
func (b *Baseline) Update(r *reports.Results, leftOut func(id string) bool) error {
	if r.IsCutShort() {
		return errors.New("the baseline is left as it was, because " + whyCutShort(r))
	}
	items := index(r)
	for i := range b.Faults {
		for _, verdict := range listable() {
			ids := b.Faults[i].list(verdict)
			*ids = slices.DeleteFunc(*ids, func(id string) bool { return items.whyStale(id, verdict, leftOut) != "" })
		}
	}
	b.Faults = slices.DeleteFunc(b.Faults, func(f Fault) bool { return f.isEmpty() })
	for _, verdict := range listable() { // failures first, so that what they block can join them
		for _, item := range r.Items() {
			if listed, _ := b.Knows(item.ID); item.Verdict == verdict && listed == "" {
				ids := b.faultFor(item).list(verdict)
				*ids = append(*ids, item.ID)
			}
		}
	}
	return textfile.Replace(b.path, b.text())
}

// faultFor returns the fault whose failure blocks the item or that has its reason, and else adds one.
func (b *Baseline) faultFor(item reports.Item) *Fault {
	what := cmp.Or(printable(item.Reason), item.ID)
	at := slices.IndexFunc(b.Faults, func(f Fault) bool {
		return f.What == what || slices.ContainsFunc(f.Fail, func(id string) bool { return strings.EqualFold(what, reports.BlockedBy(id)) })
	})
	if at < 0 {
		at, b.Faults = len(b.Faults), append(b.Faults, Fault{What: what})
	}
	return &b.Faults[at]
}

func (b *Baseline) text() []byte {
	var text []byte
	for _, comment := range b.comments {
		text = fmt.Appendf(text, "#%s\n", comment)
	}
	text = fmt.Appendf(text, "version: %d\nfaults:\n", baselineVersion)
	for _, f := range b.Faults {
		for _, comment := range f.comments {
			text = fmt.Appendf(text, "  #%s\n", comment)
		}
		text = fmt.Appendf(text, "  - what: %s\n", yamlfile.Quote(f.What))
		for _, verdict := range listable() {
			if ids := *f.list(verdict); len(ids) > 0 {
				text = fmt.Appendf(text, "    %s: [%s]\n", verdict, strings.Join(ids, ", "))
			}
		}
	}
	return text
}
