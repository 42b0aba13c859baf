package variant

import (
	"fmt"
	"slices"
)

// A Style is one of the ways of writing SIP headers that RFC 3261 7.3 allows, or an mm4.Style.
type Style string

func styles() []Style {
	return []Style{"compact", "lower-case", "upper-case", "folded", "spaced", "tight", "reversed", "joined", "split", "quoted-printable", "8bit"}
}

// UnmarshalText reads a style.
func (s *Style) UnmarshalText(text []byte) error {
	if *s = Style(text); !slices.Contains(styles(), *s) {
		return fmt.Errorf("%q is not a style; allowed: %v", text, styles())
	}
	return nil
}
