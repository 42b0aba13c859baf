package mime

import "strings"

// These are scanned by hand, as a capture may hold millions. FuzzScanners holds each function to its pattern.

func cutHeader(line string) (name, value string, ok bool) {
	name, value, ok = strings.Cut(line, ":")
	name = strings.TrimRight(name, " \t")
	return name, value, ok && name != "" && !strings.ContainsFunc(name, func(r rune) bool { return r < '!' || r > '~' }) && !strings.Contains(value, "\n")
}

// usualParameters reads parameters that each follow a semicolon and need no unescaping. It reports false for any others.
func usualParameters(text string) (params []Header, ok bool) {
	for text != "" {
		if text, ok = strings.CutPrefix(text, ";"); !ok {
			return nil, false
		}
		var name, value string
		if name, text, ok = strings.Cut(strings.TrimPrefix(text, " "), "="); !ok || !isPlain(name) {
			return nil, false
		}
		if quoted, isQuoted := strings.CutPrefix(text, `"`); isQuoted {
			value, text, ok = strings.Cut(quoted, `"`)
			ok = ok && !strings.Contains(value, `\`)
		} else {
			value, _, _ = strings.Cut(text, ";")
			text, ok = text[len(value):], isPlain(value)
		}
		if !ok {
			return nil, false
		}
		if params == nil {
			params = make([]Header, 0, 1+strings.Count(text, ";"))
		}
		params = append(params, Header{strings.ToLower(name), value})
	}
	return params, true
}

func isPlain(word string) bool {
	return word != "" && !strings.ContainsFunc(word, func(r rune) bool { return r <= ' ' || r == ';' || r == '"' })
}
