package trace

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// secrets are HTTP Basic, a URI's password, AKA keys, and the passwords of a sendsms URL and of MM7.
var secrets = regexp.MustCompile(`(?i)(authorization[ \t]*:\s*basic\s+)[^\s"]+|(sips?:[^\s:@<>"]+:)[^\s@<>";]+(@)|(\b[ci]k=")[0-9a-f]+(")` +
	`|((?:^|[?&])pass(?:word)?=)[^&\s"]+|(<(?:\w+:)?Password(?:\s[^>]*)?>(?:\s*<!\[CDATA\[)?)[^<]+`)

// Mask hides the passwords and keys that a message can carry in the clear.
func Mask(text string) string {
	if !mayHoldSecret(text) {
		return text
	}
	return secrets.ReplaceAllString(text, "$1$2$4$6$7***$3$5")
}

// mayHoldSecret is true of all that secrets matches. It spares most text that expression, which is slow.
func mayHoldSecret(text string) bool {
	text = strings.ToUpper(text)
	for rest := text; strings.Contains(rest, "@"); {
		var before string
		before, rest, _ = strings.Cut(rest, "@")
		if uri := before[strings.LastIndexAny(before, " \n<>\"")+1:]; strings.Contains(uri, "SIP") && strings.Count(uri, ":") > 1 {
			return true
		}
	}
	return strings.Contains(text, "BASIC") || strings.Contains(text, `K="`) || strings.Contains(text, "\u212A") || strings.Contains(text, "PASS")
}

// Masked returns Data with a star over each byte of a secret, so that offsets stay true. The text is that of its View.
//
// An encoding may hide a secret from Mask but not from a reader. Then all that follows the headers is starred, and whole is set.
func (r *Record) Masked(text string) (data []byte, whole bool) {
	data, starred := starSecrets(r.Data)
	whole = strings.Count(text, "***")-bytes.Count(r.Data, []byte("***")) > starred
	whole = whole || r.reading().HidesSecret(data)
	if whole {
		if _, body, found := bytes.Cut(data, []byte("\r\n\r\n")); found {
			star(body)
		} else {
			star(data)
		}
	}
	return data, whole
}

// starSecrets returns a copy, and how many secrets it found.
func starSecrets(raw []byte) ([]byte, int) {
	var matches [][]int
	if mayHoldSecret(string(raw)) {
		matches = secrets.FindAllSubmatchIndex(raw, -1)
	}
	data := slices.Clone(raw)
	for _, match := range matches {
		star(data[match[0]:match[1]])
		for group := range slices.Chunk(match[2:], 2) { // the groups are what Mask keeps
			if group[0] >= 0 {
				copy(data[group[0]:], raw[group[0]:group[1]])
			}
		}
	}
	return data, len(matches)
}

func star(data []byte) {
	for i := range data {
		data[i] = '*'
	}
}
