package msrp

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Unknown stands for the "*" of a Byte-Range.
const Unknown = -1

// A Range is the value of Byte-Range. The first byte of a message is 1.
type Range struct{ Start, End, Total int64 }

// ParseRange reads the syntax of a Byte-Range. With an error it returns the range of a whole message.
func ParseRange(text string) (Range, error) {
	span, total, _ := strings.Cut(text, "/")
	start, end, _ := strings.Cut(span, "-")
	var numbers [3]int64
	for i, field := range []string{start, end, total} {
		n, err := strconv.ParseUint(field, 10, 62)
		if numbers[i] = int64(n); field == "*" && i > 0 {
			numbers[i] = Unknown
		} else if err != nil {
			return Range{1, Unknown, Unknown}, fmt.Errorf("%q is not of the form start-end/total", text)
		}
	}
	return Range{numbers[0], numbers[1], numbers[2]}, nil
}

func (r Range) String() string {
	return fmt.Sprintf("%d-%s/%s", r.Start, number(r.End), number(r.Total))
}

func number(n int64) string {
	if n == Unknown {
		return "*"
	}
	return strconv.FormatInt(n, 10)
}

// Range returns the frame's Byte-Range. Without one, a frame starts its message.
func (f *Frame) Range() Range {
	r, _ := ParseRange(f.Get("Byte-Range"))
	return r
}

// Covered returns how many bytes from the start of a message the ranges cover without a hole.
// One with no end runs to its total.
func Covered(ranges []Range) int64 {
	var covered int64
	for _, r := range slices.SortedFunc(slices.Values(ranges), func(a, b Range) int { return cmp.Compare(a.Start, b.Start) }) {
		if r.End == Unknown {
			r.End = r.Total
		}
		if r.Start <= covered+1 {
			covered = max(covered, r.End)
		}
	}
	return covered
}
