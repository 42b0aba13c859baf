package profile

import (
	"fmt"
	"regexp"
)

// Snapshots say what else in a product's messages differs from run to run.
type Snapshots struct {
	Volatile []Pattern `yaml:"volatile"`
}

// A Pattern is a regular expression, in which ^ and $ match at each line.
type Pattern struct{ *regexp.Regexp }

// UnmarshalText compiles the pattern.
func (p *Pattern) UnmarshalText(text []byte) (err error) {
	if _, err = regexp.Compile(string(text)); err != nil {
		return fmt.Errorf("%q is not a regular expression: %w", text, err)
	}
	p.Regexp, err = regexp.Compile("(?m)" + string(text))
	return err
}

// Masks returns the patterns.
func (s Snapshots) Masks() []*regexp.Regexp {
	var masks []*regexp.Regexp
	for _, pattern := range s.Volatile {
		if pattern.Regexp != nil {
			masks = append(masks, pattern.Regexp)
		}
	}
	return masks
}
