package wsp

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
)

// Text reads a Text-string. The result holds the octets as sent, less the quote.
func (r *Reader) Text() string {
	start, first := r.pos, r.Peek()
	if r.fault != nil {
		return ""
	}
	text := r.Terminated()
	// Outside text these first octets mean a length or a number. Only valid
	// UTF-8 is taken for text that lacks its quote.
	if first != 0 && first <= lengthQuote || first >= highBit && (r.fault != nil || !utf8.Valid(text)) {
		r.fault = &SyntaxError{Offset: start, Message: fmt.Sprintf("expected a Text-string, found 0x%02X", first)}
		return ""
	}
	text = r.unquote(start, text)
	r.checkControls(start, string(text))
	return string(text)
}

// TextIn reads a Text-string that fills the rest of a frame, and converts it
// to UTF-8. The error is that of Charset.Decode.
func (r *Reader) TextIn(charset Charset) (string, error) {
	start := r.pos
	var octets []byte
	if charset.wide() {
		octets = r.wideText()
	} else {
		octets = r.framedText()
	}
	text, err := charset.Decode(octets)
	if err == nil {
		r.checkControls(start, text)
	}
	return text, err
}

// framedText has a rule of its own for a missing quote: after a character set nothing depends on it, and real PDUs go without.
func (r *Reader) framedText() []byte {
	start, text := r.pos, r.Terminated()
	bare := len(text) > 0 && text[0] >= highBit
	r.Check(KindFramedQuote, start, !bare, "text that begins with an octet of 0x80 or more lacks the quote 0x7F")
	if bare {
		return text
	}
	return r.unquote(start, text)
}

// wideText reads 16-bit text, which holds zero octets. Senders differ on the
// quote and on whether one or two zeros end it, so parity decides.
func (r *Reader) wideText() []byte {
	start := r.pos
	text, closed := bytes.CutSuffix(r.Rest(), []byte{0})
	if !closed {
		r.Fail(start, "text has no closing 0x00")
	}
	if len(text) > 2 && text[0] == textQuote && text[1] >= highBit && (len(text)%2 == 1 || hasByteOrderMark(text[1:])) {
		text = text[1:]
	}
	if len(text)%2 == 1 {
		text = bytes.TrimSuffix(text, []byte{0})
	}
	return text
}

func (r *Reader) unquote(offset int, text []byte) []byte {
	text, quoted := bytes.CutPrefix(text, []byte{textQuote})
	needed := len(text) > 0 && text[0] >= highBit
	problem := "text that begins with an octet of 0x80 or more lacks the quote 0x7F"
	if quoted {
		problem = "the quote 0x7F precedes text that does not begin with an octet of 0x80 or more"
	}
	r.Check(KindTextQuote, offset, quoted == needed, problem)
	return text
}

func (r *Reader) checkControls(offset int, text string) {
	problem := ""
	if i := strings.IndexFunc(text, isControl); i >= 0 {
		problem = fmt.Sprintf("text holds the control character 0x%02X", text[i])
	}
	r.Check(KindTextControl, offset, problem == "", problem)
}

func isControl(c rune) bool {
	return c < ' ' && c != '\t' && c != '\r' && c != '\n' || c == textQuote
}

// Token reads a Token-text.
func (r *Reader) Token() string {
	start := r.pos
	token := string(r.Terminated())
	if !IsToken(token) {
		r.Fail(start, fmt.Sprintf("%.40q is not a token", token))
	}
	return token
}

// anyText reads a Text-string, Token-text or Quoted-string, as parameters and
// part headers use all three.
func (r *Reader) anyText() string {
	text := r.Terminated()
	if len(text) > 0 && (text[0] == '"' || text[0] == textQuote) {
		text = text[1:]
	}
	return string(text)
}

// IsToken reports whether s is a token of RFC 2616.
func IsToken(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(c rune) bool {
		return c <= ' ' || c >= textQuote || strings.ContainsRune(`()<>@,;:\"/[]?={}`, c)
	})
}
