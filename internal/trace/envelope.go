package trace

import (
	"bytes"
	"regexp"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

// SenderField returns the envelope's sender, with the parameters of MAIL.
func (Envelope) SenderField() fault.Field { return fault.Beside("MAIL FROM") }

// RecipientsField returns the envelope's recipients, with the parameters of RCPT.
func (Envelope) RecipientsField() fault.Field { return fault.Beside("RCPT TO") }

// Commands writes the envelope of a mail as MAIL and RCPT, each with the line end given.
func (e Envelope) Commands(end string) string {
	text := "MAIL FROM:<" + e.From + ">" + e.OfMail() + end
	for _, path := range e.To {
		text += "RCPT TO:<" + path + ">" + e.OfRcpt(path) + end
	}
	return text
}

var command = regexp.MustCompile(`^(MAIL FROM|RCPT TO):<(.*)>((?: \S+)*)\r$`)

// CutCommands is the reverse of Commands with CRLF. It also returns what follows them.
func CutCommands(text []byte) (e Envelope, rest []byte) {
	for {
		line, after, _ := bytes.Cut(text, []byte("\n"))
		match := command.FindStringSubmatch(string(line))
		switch {
		case match == nil:
			return e, text
		case match[1] == "MAIL FROM":
			e.From = match[2]
		default:
			e.To = append(e.To, match[2])
		}
		e.Read(match[2], match[3])
		text = after
	}
}
