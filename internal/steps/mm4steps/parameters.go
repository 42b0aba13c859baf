package mm4steps

import (
	"strings"

	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

func parameters() []steps.Parameter {
	mailType := steps.Form{
		Name:    "{mm4}",
		Means:   "the type of a mail, such as MM4_forward.RES",
		Pattern: `(MM4_(?:forward|delivery_report|read_reply_report)\.RE[QS])`,
	}
	report := steps.Form{
		Name:    "{report}",
		Means:   "MM4_delivery_report.REQ or MM4_read_reply_report.REQ",
		Pattern: `(MM4_(?:delivery|read_reply)_report\.REQ)`,
	}
	style := steps.Form{
		Name:    "{style}",
		Means:   "lower-case, upper-case, reversed, folded or tight",
		Pattern: `(lower-case|upper-case|reversed|folded|tight)`,
	}
	mail := steps.LinesForm("{mail}", "as {with}, for the headers of a mail as they are written; {domain} is that of the peer that sends it")
	return []steps.Parameter{
		steps.Parsed(mailType, steps.Verbatim[mm4.Type]),
		steps.Parsed(report, steps.Verbatim[mm4.Type]),
		steps.Parsed(style, steps.Verbatim[mm4.Style]),
		steps.Parsed(mail, steps.ParseLines),
	}
}

// Headers fills in the lines of a {mail} for the peer that sends it: its domain, how it names a user, and how it writes a date.
func Headers(written steps.Lines, domain string, mailbox func(name string) string, dateLayout string) []mm4.Header {
	var headers []mm4.Header
	for _, line := range written {
		field := steps.FieldOf(steps.Fill(strings.ReplaceAll(line, "{domain}", domain), mailbox, dateLayout))
		headers = append(headers, mm4.Header{Name: field.Name, Value: field.Value})
	}
	return headers
}
