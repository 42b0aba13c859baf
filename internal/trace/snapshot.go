package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Name is a value that differs between runs, such as a host or a user, and the word that stands for it.
type Name struct{ Value, Word string }

// Snapshot writes records as text that is the same whenever the SUT does the same.
//
// Messages on different links race, and so do those of different users. So each link has a section of its own,
// sorted by user, and in it each request is followed by its responses. Retransmissions, connections and times are left out. Volatile values become numbered
// placeholders, so that "the same value as before" stays visible.
func (fs *Formats) Snapshot(records []Record, names []Name) string {
	type entry struct {
		Record
		link  string
		lane  string
		first int // the record that opened its transaction
	}
	var entries []entry
	opened := map[string]entry{}
	for _, r := range records {
		if r.Kind != Message || r.Repeat {
			continue
		}
		e := entry{r, fmt.Sprintf("%s and %s, %s", min(r.From.Role, r.To.Role), max(r.From.Role, r.To.Role), r.Protocol), r.reading().Lane(&r), r.Seq}
		if key := e.link + r.exchange(); opened[key].first == 0 {
			opened[key] = e
		} else {
			e.lane, e.first = opened[key].lane, opened[key].first
		}
		entries = append(entries, e)
	}
	slices.SortStableFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(b.link, a.link), cmp.Compare(a.lane, b.lane), cmp.Compare(a.first, b.first))
	})
	var b strings.Builder
	for i, e := range entries {
		if i == 0 || entries[i-1].link != e.link {
			fmt.Fprintf(&b, "== between %s ==\n\n", e.link)
		}
		fmt.Fprintf(&b, "%s -> %s  %s%s\n", e.From.Role, e.To.Role, e.Transport, fs.withSteadySums(e.Edited(), names))
	}
	return fs.steady(b.String(), names)
}

var checksum = regexp.MustCompile(`CRC-32 [0-9a-f]{8}`)

// withSteadySums describes a record, which it may change. Where a checksum stands for bytes that hold a name, it is taken with that name blanked.
func (fs *Formats) withSteadySums(r *Record, names []Name) string {
	text := r.describe()
	if !checksum.MatchString(text) {
		return text
	}
	for _, name := range names {
		r.Data = bytes.ReplaceAll(r.Data, []byte(name.Value), bytes.Repeat([]byte("0"), len(name.Value)))
	}
	fs.Read(r)
	sums := checksum.FindAllString(r.describe(), -1)
	if len(sums) != len(checksum.FindAllString(text, -1)) {
		return text
	}
	return checksum.ReplaceAllStringFunc(text, func(string) string {
		sum := sums[0]
		sums = sums[1:]
		return sum
	})
}

// exchange is what a request and its responses have in common.
func (r *Record) exchange() string { return cmp.Or(r.reading().Exchange(r), strconv.Itoa(r.Seq)) }

// Connection names the two ends of the record's link, in the same way for both directions.
func (r *Record) Connection() string {
	from, to := r.From.Addr.String(), r.To.Addr.String()
	return min(from, to) + " " + max(from, to)
}

func (fs *Formats) steady(text string, names []Name) string {
	// Longer values first, so that user10 is not taken for user1.
	slices.SortStableFunc(names, func(a, b Name) int { return len(b.Value) - len(a.Value) })
	var pairs []string
	for _, name := range names {
		if name.Value != "" {
			pairs = append(pairs, name.Value, "{"+name.Word+"}")
		}
	}
	text = strings.NewReplacer(pairs...).Replace(text)
	var b strings.Builder
	seen, done := map[string][]string{}, 0
	for _, match := range fs.volatile.FindAllStringSubmatchIndex(text, -1) {
		for group, kind := range fs.volatile.SubexpNames() {
			start, end := match[2*group], match[2*group+1]
			if kind == "" || start < 0 {
				continue
			}
			// Whether two dates fall in the same second is chance.
			if kind != "date" {
				if !slices.Contains(seen[kind], text[start:end]) {
					seen[kind] = append(seen[kind], text[start:end])
				}
				kind = fmt.Sprint(kind, "-", slices.Index(seen[kind], text[start:end])+1)
			}
			b.WriteString(text[done:start] + "{" + kind + "}")
			done = end
		}
	}
	return b.String() + text[done:]
}
