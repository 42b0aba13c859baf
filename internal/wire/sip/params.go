package sip

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
)

const (
	tokenPattern  = "[A-Za-z0-9.!%*_+`'~-]+"
	quotedPattern = `"(?:[^"\\\x00-\x08\x0a-\x1f\x7f]|\\[\x00-\x09\x0b\x0c\x0e-\x7f])*"`
)

var (
	quotedString = regexp.MustCompile(`^` + quotedPattern + `$`)
	ipv6Value    = regexp.MustCompile(`^\[?[0-9A-Fa-f:.]+\]?$`)
	quotedPair   = regexp.MustCompile(`(?s)\\(.)`)
)

// A Param is one name=value pair. A quoted value keeps its quotes.
type Param struct {
	Name  string
	Value string
}

// Params are the parameters of a URI or a header, in order. Names ignore letter case.
type Params []Param

// Has reports whether the parameter is present, with or without a value.
func (ps Params) Has(name string) bool { return ps.index(name) >= 0 }

// Get returns the parameter's value without quotes, or "".
func (ps Params) Get(name string) string {
	if i := ps.index(name); i >= 0 {
		return unquote(ps[i].Value)
	}
	return ""
}

// With returns a copy in which the parameter has the given value.
func (ps Params) With(name, value string) Params {
	out := slices.Clone(ps)
	if i := out.index(name); i >= 0 {
		out[i].Value = value
		return out
	}
	return append(out, Param{name, value})
}

// Without returns a copy that lacks the named parameters.
func (ps Params) Without(names ...string) Params {
	return slices.DeleteFunc(slices.Clone(ps), func(p Param) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(p.Name, name) })
	})
}

// Equal reports whether both hold the same parameters, in any order. Only quoted values mind letter case.
func (ps Params) Equal(other Params) bool {
	return len(ps) == len(other) && !slices.ContainsFunc(ps, func(p Param) bool {
		i := other.index(p.Name)
		if i < 0 {
			return true
		}
		if strings.HasPrefix(p.Value, `"`) {
			return unquote(p.Value) != unquote(other[i].Value)
		}
		return !strings.EqualFold(p.Value, unquote(other[i].Value))
	})
}

// String writes each parameter behind a semicolon.
func (ps Params) String() string {
	var b strings.Builder
	for _, p := range ps {
		b.WriteString(";" + p.Name)
		if p.Value != "" {
			b.WriteString("=" + p.Value)
		}
	}
	return b.String()
}

func (ps Params) index(name string) int {
	return slices.IndexFunc(ps, func(p Param) bool { return strings.EqualFold(p.Name, name) })
}

// parseParams reads the parameters of a header: text is empty or starts with a semicolon.
// With an error it still returns what it could read.
func parseParams(text string) (Params, error) {
	pieces := split(text, ';')
	if len(pieces) == 0 {
		return nil, nil
	}
	var err error
	if pieces[0] != "" {
		err = fmt.Errorf("%s stands where a semicolon belongs", excerpt.Quote(pieces[0]))
	}
	var params Params
	for _, piece := range pieces[1:] {
		name, value, hasValue := strings.Cut(piece, "=")
		name, value = trim(name), trim(value)
		validValue := isToken(value) || quotedString.MatchString(value) || ipv6Value.MatchString(value)
		if !isToken(name) || hasValue && !validValue {
			err = fmt.Errorf("the parameter %s is malformed", excerpt.Quote(piece))
		}
		if name != "" {
			params = append(params, Param{name, value})
		}
	}
	return params, err
}

// split cuts text at each separator that is outside quotes and angle brackets, and trims the pieces.
func split(text string, separator byte) []string {
	if trim(text) == "" {
		return nil
	}
	pieces := make([]string, 0, 1+strings.Count(text, string(separator)))
	start, quoted, bracketed := 0, false, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case c == '"' && !bracketed:
			quoted = !quoted
		case quoted:
		case c == '<' || c == '>':
			bracketed = c == '<'
		case c == separator && !bracketed:
			pieces = append(pieces, trim(text[start:i]))
			start = i + 1
		}
	}
	return append(pieces, trim(text[start:]))
}

func unquote(value string) string {
	if len(value) < 2 || value[0] != '"' || value[len(value)-1] != '"' {
		return value
	}
	return quotedPair.ReplaceAllString(value[1:len(value)-1], "$1")
}
