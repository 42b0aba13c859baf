package decode

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var errNoDump = errors.New("not a hex dump")

var (
	offsetLine = regexp.MustCompile(`^(?:0x)?([0-9A-Fa-f]{4,16})(?:(:)[ \t]*|[ \t]+|$)`)
	group      = regexp.MustCompile(`^([0-9A-Fa-f]+)([ \t]+|$)`)
	// Comments, and the declarations round an array in C.
	decoration = regexp.MustCompile(`(?s:/\*.*?\*/)|(?m:(?://|#).*$|^.*=[ \t]*(?:\d+;|[A-Za-z\[\]]*[{\[])|^.*\bchar\b.*=)`)
)

// readDump returns the bytes that a hex dump stands for.
func readDump(text string) ([]byte, error) {
	const titles = 5 // lines such as a shell prompt may come first
	text = strings.ReplaceAll(text, "\u00A0", " ")
	skipped, number := 0, 1
	for line := range strings.Lines(text) {
		if first, ok := readRow(strings.TrimSpace(line), 0); ok && first.opens() {
			return readRows(text[skipped:], number, first)
		}
		if skipped, number = skipped+len(line), number+1; number > titles+1 || isPlain(line) {
			break
		}
	}
	return readPlain(text)
}

func isPlain(line string) bool {
	_, err := readPlain(line)
	return err == nil
}

// readPlain reads digits with no offsets: in one run, in groups, or as a list of 0x or \x values.
func readPlain(text string) ([]byte, error) {
	text = decoration.ReplaceAllStringFunc(text, func(s string) string { return strings.Repeat("\n", strings.Count(s, "\n")) })
	text = strings.NewReplacer(`\x`, " 0x", "0X", "0x").Replace(text)
	var digits []byte
	number := 0
	for line := range strings.Lines(text) {
		number++
		for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,:;-"'{}[]`, r) }) {
			value, marked := strings.CutPrefix(word, "0x")
			switch {
			case !group.MatchString(value) && len(digits) < 8:
				return nil, errNoDump
			case !group.MatchString(value):
				return nil, fmt.Errorf("line %d of the hex dump: %.20q is not hexadecimal", number, word)
			case len(value) == 1 && (marked || strings.TrimSpace(line) != word):
				digits = append(digits, '0')
			}
			digits = append(digits, value...)
		}
	}
	if len(digits) < 4 {
		return nil, errNoDump
	}
	if len(digits)%2 != 0 {
		return nil, errors.New("the hex dump has an odd number of digits")
	}
	return hex.AppendDecode(nil, digits)
}

// A row is one line of a dump with offsets.
type row struct {
	number  int
	offset  string
	colon   bool
	groups  []string
	stray   string // what stands where a group belongs
	repeats bool   // a "*" follows
}

// readRow reads groups up to the column of characters. They are as wide as the first, or narrower at the end.
func readRow(line string, width int) (row, bool) {
	m := offsetLine.FindStringSubmatch(line)
	if m == nil {
		return row{}, false
	}
	r := row{offset: m[1], colon: m[2] != ""}
	for line = line[len(m[0]):]; ; {
		g := group.FindStringSubmatch(line)
		if g == nil || width > 0 && len(g[1]) > width {
			r.stray = line
			return r, true
		}
		if width == 0 {
			width = len(g[1])
		}
		r.groups, line = append(r.groups, g[1]), line[len(g[0]):]
		if halfway := len(g[2]) == 2 && width == 2 && len(r.groups)%8 == 0; len(g[1]) < width || g[2] != " " && !halfway {
			return r, true
		}
	}
}

// opens tells the first row from plain hex that starts with zeros, as SMPP does.
func (r row) opens() bool {
	return strings.HasPrefix(r.offset, "00") && len(r.groups) > 0 && (r.colon || len(r.groups[0]) != len(r.offset) && len(r.groups) > 1)
}

// octets follows od and hexdump, which write offsets of 6 or 7 digits, in showing words low byte first, and in octal.
func (r row) octets() []byte {
	var data []byte
	for _, g := range r.groups {
		fromOd := !r.colon && (len(r.offset) == 6 || len(r.offset) == 7)
		octets, _ := hex.DecodeString(g)
		if n, err := strconv.ParseUint(g, 8, 16); fromOd && err == nil && len(g)%3 == 0 {
			octets = []byte{byte(n >> 8), byte(n)}[2-min(len(g)/3, 2):]
		}
		if fromOd {
			slices.Reverse(octets)
		}
		data = append(data, octets...)
	}
	return data
}

func readRows(text string, number int, first row) ([]byte, error) {
	var rows []row
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		switch r, ok := readRow(line, len(first.groups[0])); {
		case ok && r.stray != "" && len(r.groups) < len(first.groups):
			return nil, fmt.Errorf("line %d of the hex dump: %.20q is not hexadecimal", number, r.stray)
		case ok:
			if r.number = number; len(first.groups)%8 == 0 { // what follows a full row is its characters
				r.groups = r.groups[:min(len(r.groups), len(first.groups))]
			}
			rows = append(rows, r)
		case line == "*":
			rows[len(rows)-1].repeats = true
		case line != "" && line[0] != '#':
			return nil, fmt.Errorf("line %d of the hex dump: %.20q does not start with an offset", number, line)
		}
		number++
	}
	// Offsets are in the largest base under which no byte is missing. The base that gets furthest explains a gap best.
	furthest := 0
	for _, base := range []int{16, 10, 8} {
		data, stop := joinRows(rows, base)
		if stop == len(rows) {
			return data, nil
		}
		furthest = max(furthest, stop)
	}
	return nil, fmt.Errorf("line %d of the hex dump: the offset %s does not follow from the line before", rows[furthest].number, rows[furthest].offset)
}

// joinRows returns the bytes, and how many rows were in step.
func joinRows(rows []row, base int) ([]byte, int) {
	var data []byte
	start, _ := strconv.ParseInt(rows[0].offset, base, 64)
	for i, r := range rows[:len(rows)-1] {
		end, err := strconv.ParseInt(rows[i+1].offset, base, 64)
		if err != nil || end < start || end-start > MaxFileSize {
			return nil, i + 1
		}
		octets, size := r.octets(), int(end-start)-len(data)
		// The last word may be padded, and a column of characters may start with what looks like digits.
		padded := len(rows[i+1].groups) == 0 && len(r.groups) > 0 && len(octets)-size < len(r.groups[0])/2
		switch {
		case size <= 0 || len(octets) == 0:
			return nil, i + 1
		case r.repeats && size%len(octets) == 0:
			data = append(data, bytes.Repeat(octets, size/len(octets))...)
		case size == len(octets), size < len(octets) && (padded || size%16 == 0):
			data = append(data, octets[:size]...)
		default:
			return nil, i + 1
		}
	}
	return append(data, rows[len(rows)-1].octets()...), len(rows)
}
