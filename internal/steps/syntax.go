package steps

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A syntax is the lines that a phrase stands for.
type syntax struct {
	pattern    *regexp.Regexp
	parameters []*Parameter // one for each group of the pattern
	literal    string       // the longest stretch of the phrase that has no parameter
}

var parameterName = regexp.MustCompile(`\{\w+\}`)

func newSyntax(phrase string, known []Parameter) (*syntax, error) {
	literals := parameterName.Split(phrase, -1)
	s := &syntax{literal: slices.MaxFunc(literals, func(a, b string) int { return len(a) - len(b) })}
	pattern := "^" + regexp.QuoteMeta(literals[0])
	for i, name := range parameterName.FindAllString(phrase, -1) {
		at := slices.IndexFunc(known, func(p Parameter) bool { return p.Name == name })
		if at < 0 {
			return nil, fmt.Errorf("there is no parameter %s", name)
		}
		if !known[at].isFiller() {
			s.parameters = append(s.parameters, &known[at])
		}
		pattern += known[at].pattern + regexp.QuoteMeta(literals[i+1])
	}
	var err error
	if s.pattern, err = regexp.Compile(pattern + "$"); err != nil {
		return nil, err
	}
	if groups := s.pattern.NumSubexp(); groups != len(s.parameters) {
		return nil, fmt.Errorf("its pattern has %d groups for %d parameters", groups, len(s.parameters))
	}
	return s, nil
}

// match returns the text of each argument. Looking for the literal first spares nearly every use of the pattern.
func (s *syntax) match(line string) (arguments []string, matches bool) {
	if !strings.Contains(line, s.literal) {
		return nil, false
	}
	groups := s.pattern.FindStringSubmatch(line)
	if groups == nil {
		return nil, false
	}
	return groups[1:], true
}
