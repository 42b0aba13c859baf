package trace

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/spec/catalog"
)

// unsteady are values that the virtual network repeats from run to run, and a real one does not.
// Lengths follow those of users and identifiers.
var unsteady = regexp.MustCompile(`(?im)` + strings.Join([]string{
	`\bhttps?://[^/\s]+:(\d+)`,
	`\{path-\d+\}("[^\s>]+)`,
	`^\s*(?:Content-Length|l|X-Mms-Message-Size|X-Mms-Expiry|CSeq|Expires)\s*:\s*([1-9]\d*)`,
	`;\s*(?:expires|size)="?([1-9]\d*)`,
	`^\s*(?:Received|ETag|SIP-ETag|Last-Modified):\s*(.+(?:\n {5,}\S.*)*)`,
}, "|"))

// pduBytes is the dump beside a faulty PDU, in which no value could be masked.
var pduBytes = regexp.MustCompile(`\n *the PDU's bytes\n(?: +(?:[0-9a-f]{8}  |\.\.\. ).*\n)+`)

// Outline writes what a product sent, as text that is the same whenever the product does the same.
//
// It is coarser than a Snapshot, since in real time messages race and are repeated: they are sorted and each is
// given once, with its headers sorted and its placeholders numbered afresh. What a pattern of masks matches, or
// the groups in it, is left out too.
func (fs *Formats) Outline(records []Record, sut catalog.Role, names []Name, masks []*regexp.Regexp) string {
	var messages []string
	for _, r := range records {
		if r.Kind != Message || r.Repeat || r.From.Role != sut {
			continue
		}
		text := fmt.Sprintf("== to %s, %s over %s%s", r.To.Role, r.Protocol, r.Transport, withSortedHeaders(r).describe())
		text = pduBytes.ReplaceAllString(text, "")
		for _, mask := range masks {
			text = blank(text, mask)
		}
		messages = append(messages, blank(fs.steady(text, names), unsteady))
	}
	slices.Sort(messages)
	return strings.Join(slices.Compact(messages), "\n")
}

// withSortedHeaders returns a record whose Data is only the head, which is all that describe takes from it.
func withSortedHeaders(r Record) *Record {
	startLines, hasHeaders := r.reading().Head()
	if !hasHeaders {
		return &r
	}
	text, _, _ := strings.Cut(strings.ReplaceAll(string(r.Data), "\r\n", "\n"), "\n\n")
	var fields []string
	for line := range strings.SplitSeq(text, "\n") {
		if len(fields) > 0 && strings.IndexAny(line, " \t") == 0 {
			fields[len(fields)-1] += "\n" + line
		} else {
			fields = append(fields, line)
		}
	}
	headers := fields[startLines:]
	name := func(field string) string {
		name, _, _ := strings.Cut(field, ":")
		return strings.ToLower(name)
	}
	slices.SortStableFunc(headers, func(a, b string) int { return strings.Compare(name(a), name(b)) })
	sorted := r.Edited()
	sorted.Data = []byte(strings.Join(fields, "\n"))
	return sorted
}

func blank(text string, mask *regexp.Regexp) string {
	var b strings.Builder
	done := 0
	for _, match := range mask.FindAllStringSubmatchIndex(text, -1) {
		if len(match) > 2 {
			match = match[2:]
		}
		for span := range slices.Chunk(match, 2) {
			if span[0] >= done && span[1] > span[0] {
				b.WriteString(text[done:span[0]] + "{any}")
				done = span[1]
			}
		}
	}
	return b.String() + text[done:]
}
