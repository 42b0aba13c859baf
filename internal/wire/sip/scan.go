package sip

import "strings"

// What every message has is scanned by hand, as a capture may hold millions. FuzzScanners holds each function to its pattern.

func isLetter(c byte) bool       { return c|0x20 >= 'a' && c|0x20 <= 'z' }
func isDigit(c byte) bool        { return c >= '0' && c <= '9' }
func isAlphanumeric(c byte) bool { return isLetter(c) || isDigit(c) }
func isHex(c byte) bool          { return isDigit(c) || c|0x20 >= 'a' && c|0x20 <= 'f' }

// span returns how many bytes at the start of text are letters, digits or marks.
func span(text, marks string) int {
	for i := range len(text) {
		if !isAlphanumeric(text[i]) && strings.IndexByte(marks, text[i]) < 0 {
			return i
		}
	}
	return len(text)
}

const tokenMarks = "-.!%*_+`'~"

func isToken(text string) bool { return text != "" && span(text, tokenMarks) == len(text) }

func isCallID(text string) bool {
	isWord := func(word string) bool { return word != "" && span(word, tokenMarks+`()<>:\"/[]?{}`) == len(word) }
	local, host, found := strings.Cut(text, "@")
	return isWord(local) && (!found || isWord(host))
}

// cutScheme takes an absolute URI apart.
func cutScheme(text string) (scheme, rest string, ok bool) {
	n := span(text, "+.-")
	if n == 0 || !isLetter(text[0]) || n+1 >= len(text) || text[n] != ':' {
		return "", "", false
	}
	for i := n + 1; i < len(text); i++ {
		if c := text[i]; c <= ' ' || c == 0x7f || c == '<' || c == '>' || c == '"' {
			return "", "", false
		}
	}
	return text[:n], text[n+1:], true
}

func isUserInfo(text string) bool {
	for rest := text; ; rest = rest[3:] {
		if rest = rest[span(rest, "&=+$,;?/:_.!~*'()-"):]; len(rest) < 3 || rest[0] != '%' || !isHex(rest[1]) || !isHex(rest[2]) {
			return rest == "" && text != ""
		}
	}
}

func isHostName(text string) bool {
	for rest := strings.TrimSuffix(text, "."); ; {
		label, after, more := strings.Cut(rest, ".")
		if rest = after; label == "" || span(label, "-") < len(label) || label[0] == '-' || label[len(label)-1] == '-' {
			return false
		}
		if !more {
			return isLetter(label[0])
		}
	}
}

// cutBrackets takes a name-addr apart. A quoted display name may hold brackets of its own.
func cutBrackets(text string) (before, inside, after string, ok bool) {
	open := strings.IndexByte(text, '<')
	if strings.HasPrefix(text, `"`) {
		end := 1
		for ; end < len(text) && text[end] != '"'; end++ {
			if text[end] == '\\' {
				end++
			}
		}
		if rest := strings.TrimLeft(text[min(end+1, len(text)):], " \t"); strings.HasPrefix(rest, "<") && strings.Contains(rest, ">") {
			open = len(text) - len(rest)
		}
	}
	inside, after, ok = strings.Cut(text[open+1:], ">")
	if open < 0 || !ok {
		return "", "", "", false
	}
	return text[:open], inside, after, true
}

// cutVia takes a Via value apart.
func cutVia(text string) (transport, sentBy, params string, ok bool) {
	if rest, usual := strings.CutPrefix(text, Version+"/"); usual && !strings.Contains(rest, "\n") {
		transport, rest, _ = strings.Cut(rest, " ")
		if sentBy, _, _ = strings.Cut(rest, ";"); isToken(transport) && sentBy != "" && sentBy[0] > ' ' {
			return transport, sentBy, rest[len(sentBy):], true
		}
	}
	if m := viaValue.FindStringSubmatch(text); m != nil {
		return m[1], m[2], m[3], true
	}
	return "", "", "", false
}

// readUsualStart reads a start line that is well-formed and in plain ASCII, and reports whether it was.
func (m *Message) readUsualStart(line string) bool {
	if strings.ContainsFunc(line, func(r rune) bool { return r < ' ' || r > '~' }) {
		return false
	}
	first, rest, _ := strings.Cut(line, " ")
	second, third, found := strings.Cut(rest, " ")
	switch {
	case first == Version && found && len(second) == 3 && second[0] >= '1' && second[0] <= '6' && isDigit(second[1]) && isDigit(second[2]):
		m.Status, m.Reason = int(second[0]-'0')*100+int(second[1]-'0')*10+int(second[2]-'0'), third
	case isToken(first) && second != "" && third == Version:
		m.Method, m.URI = first, second
	default:
		return false
	}
	return true
}

func trim(text string) string {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t') {
		text = text[1:]
	}
	for len(text) > 0 && (text[len(text)-1] == ' ' || text[len(text)-1] == '\t') {
		text = text[:len(text)-1]
	}
	return text
}

func isQuoted(text string) bool {
	if len(text) < 2 || text[0] != '"' {
		return false
	}
	plain := !strings.ContainsFunc(text[1:len(text)-1], func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' })
	return plain && text[len(text)-1] == '"' || quotedString.MatchString(text)
}

// mediaTypeLength returns how many bytes a type and subtype take at the start of text, with the space after them, or 0.
func mediaTypeLength(text string) int {
	skip := func(at int) int { return len(text) - len(strings.TrimLeft(text[at:], " \t")) }
	kind := span(text, tokenMarks)
	slash := skip(kind)
	if kind == 0 || !strings.HasPrefix(text[slash:], "/") {
		return 0
	}
	start := skip(slash + 1)
	if n := span(text[start:], tokenMarks); n > 0 {
		return skip(start + n)
	}
	return 0
}

// twoWords is strings.Fields for text that should have two.
func twoWords(text string) (first, second string, ok bool) {
	if first, second, _ = strings.Cut(text, " "); isToken(first) && isToken(second) {
		return first, second, true
	}
	if fields := strings.Fields(text); len(fields) == 2 {
		return fields[0], fields[1], true
	}
	return "", "", false
}
