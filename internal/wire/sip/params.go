package sip

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
	"github.com/mmspec/mmspec/internal/wire/header"
)

const (
	tokenPattern  = "[A-Za-z0-9.!%*_+`'~-]+"
	quotedPattern = `"(?:[^"\\\x00-\x08\x0a-\x1f\x7f]|\\[\x00-\x09\x0b\x0c\x0e-\x7f])*"`
)

var (
	quotedString = regexp.MustCompile(`^` + quotedPattern + `$`)
	ipv6Value    = regexp.MustCompile(`^\[?[0-9A-Fa-f:.]+\]?$`)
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
	var params Params
	err := eachParam(text, func(p Param) {
		if params == nil {
			params = make(Params, 0, strings.Count(text, ";"))
		}
		params = append(params, p)
	})
	return params, err
}

func eachParam(text string, take func(Param)) (err error) {
	first := true
	for piece := range pieces(text, ';') {
		if first {
			if first = false; piece != "" {
				err = fmt.Errorf("%s stands where a semicolon belongs", excerpt.Quote(piece))
			}
			continue
		}
		name, value, hasValue := strings.Cut(piece, "=")
		name, value = trim(name), trim(value)
		if !isToken(name) || hasValue && !isToken(value) && !isQuoted(value) && !ipv6Value.MatchString(value) {
			err = fmt.Errorf("the parameter %s is malformed", excerpt.Quote(piece))
		}
		if name != "" {
			take(Param{name, value})
		}
	}
	return err
}

// checkParams is parseParams for those who want only its error.
func checkParams(text string) error { return eachParam(text, func(Param) {}) }

// paramIn returns what Get would of the parameters in text.
func paramIn(text, name string) (value string) {
	found := false
	_ = eachParam(text, func(p Param) { // Lint reports the faults
		if !found && strings.EqualFold(p.Name, name) {
			value, found = unquote(p.Value), true
		}
	})
	return value
}

// pieces cuts text at each separator that is outside quotes and angle brackets, and trims the pieces.
func pieces(text string, separator byte) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest, more := text, trim(text) != ""; more; {
			var piece string
			if piece, rest, more = cutPiece(rest, separator); !yield(piece) {
				return
			}
		}
	}
}

func cutPiece(text string, separator byte) (piece, rest string, found bool) {
	if strings.IndexByte(text, separator) < 0 {
		return trim(text), "", false
	}
	quoted, bracketed := false, false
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
			return trim(text[:i]), text[i+1:], true
		}
	}
	return trim(text), "", false
}

func unquote(value string) string {
	if len(value) < 2 || value[0] != '"' || value[len(value)-1] != '"' {
		return value
	}
	if plain, rest, ok := header.CutQuoted(value); ok && rest == "" {
		return plain
	}
	return value[1 : len(value)-1]
}
