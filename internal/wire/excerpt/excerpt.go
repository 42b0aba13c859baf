// Package excerpt shows a piece of a message in the text of a problem.
package excerpt

import "strconv"

// Quote returns the start of the text, in quotes and with what is not printable escaped.
func Quote(text string) string {
	const most = 120
	if len(text) > most {
		return strconv.Quote(text[:most]) + "..."
	}
	return strconv.Quote(text)
}
