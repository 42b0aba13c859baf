package mm4

import (
	"encoding/base64"
	"regexp"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mms"
)

// The characters that end an atom in mail (RFC 822 3.3), and a token in MIME (RFC 2045 5.1).
const (
	mailSpecials = `()<>@,;:\".[]`
	mimeSpecials = `()<>@,;:\"/[]?=`
)

var (
	foldable   = regexp.MustCompile(` +(?:"(?:[^"\\]|\\.)*"|[^ ])*`)
	enclosed   = regexp.MustCompile(`^(?:"(?:[^"\\\r]|\\.)*"|\[(?:[^\[\]\\\r]|\\.)*\])`)
	quotedPair = regexp.MustCompile(`\\(.)`)
	plainText  = regexp.MustCompile(`^(?:[!-~]+(?: [!-~]+)*)?$`)
)

// A lexed value is its tokens without comments, and one letter for each, so that a grammar is a pattern:
// a for an atom, q for a quoted string, l for a domain literal, ! for a fault, or the special itself.
type lexed struct {
	tokens    []string
	shape     string
	commented bool
}

func lex(text, specials string) lexed {
	var l lexed
	var shape []byte
	for text = trim(text); text != ""; text = trim(text) {
		kind, size := nextToken(text, specials)
		if kind == 'c' {
			l.commented = true
		} else {
			l.tokens, shape = append(l.tokens, text[:size]), append(shape, kind)
		}
		text = text[size:]
	}
	l.shape = string(shape)
	return l
}

func nextToken(text, specials string) (kind byte, size int) {
	ends := func(r rune) bool { return r <= ' ' || r == 0x7F || strings.ContainsRune(specials, r) }
	switch c := text[0]; {
	case c == '(':
		return comment(text)
	case c == '"' || c == '[':
		if size = len(enclosed.FindString(text)); size == 0 {
			return '!', len(text)
		}
		if c == '[' {
			return 'l', size
		}
		return 'q', size
	case ends(rune(c)):
		return c, 1
	}
	if size = strings.IndexFunc(text, ends); size < 0 {
		size = len(text)
	}
	return 'a', size
}

func comment(text string) (kind byte, size int) {
	for i, depth := 0, 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return 'c', i + 1
			}
		}
	}
	return '!', len(text)
}

// spaced returns the tokens with one space between each two.
func (l lexed) spaced() string { return strings.Join(l.tokens, " ") }

// unquoted returns a value that is one quoted string without its quotes, and any other as it stands.
func unquoted(value string) string {
	if l := lex(value, mailSpecials); l.shape == "q" {
		return quotedPair.ReplaceAllString(l.tokens[0][1:len(l.tokens[0])-1], "$1")
	}
	return value
}

// decodeWords resolves RFC 2047 words. Raw bytes are read as UTF-8, or failing that as ISO 8859-1.
func decodeWords(value string) string { return mms.EncodedString{Text: value}.String() }

// encodeWords returns text as it stands if any reader gets it back unchanged, and else as RFC 2047 words.
func encodeWords(text string) string {
	const (
		longest  = 900 // leaves room for a name in the 998 characters of a line
		wordSize = 33  // leaves room for a name in the 76 of a line with encoded words
	)
	if len(text) <= longest && plainText.MatchString(text) && !strings.Contains(text, "=?") {
		return text
	}
	var words []string
	var word []byte
	flush := func() { words, word = append(words, "=?UTF-8?B?"+base64.StdEncoding.EncodeToString(word)+"?="), nil }
	for _, r := range text {
		if len(word)+len(string(r)) > wordSize {
			flush()
		}
		word = append(word, string(r)...)
	}
	flush()
	return strings.Join(words, " ")
}
