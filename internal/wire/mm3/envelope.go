package mm3

import (
	"slices"
	"strconv"
	"strings"
)

// Parameters are what MAIL and RCPT say beside their paths, by the extensions DSN (RFC 3461) and DELIVERBY (RFC 2852).
type Parameters struct {
	EnvelopeID string
	Return     string // FULL or HDRS
	By         int    // seconds
	ByMode     string // ByReturn, ByNotify, or "" with no BY
	Asks       map[string]Ask
}

// The modes of DELIVERBY: what is to happen to a mail that is late.
const (
	ByReturn = "R"
	ByNotify = "N"
)

// An Ask is the parameters of one RCPT.
type Ask struct {
	Notify   []string // in upper case
	Original string   // the address in ORCPT
}

// The words of NOTIFY.
const (
	Success = "SUCCESS"
	Failure = "FAILURE"
	Never   = "NEVER"
)

// Wants reports whether a DSN on Success or Failure is due. With no NOTIFY, one is due on failure alone.
func (a Ask) Wants(event string) bool {
	return slices.Contains(a.Notify, event) || len(a.Notify) == 0 && event == Failure
}

// SetAsk notes the parameters of the RCPT with a path.
func (p *Parameters) SetAsk(path string, ask Ask) {
	if len(ask.Notify) == 0 && ask.Original == "" {
		return
	}
	if p.Asks == nil {
		p.Asks = map[string]Ask{}
	}
	p.Asks[path] = ask
}

// OfMail writes what follows the path of MAIL. Values are not in xtext.
func (p Parameters) OfMail() string {
	text := keyword("RET=", p.Return) + keyword("ENVID=", p.EnvelopeID)
	if p.ByMode != "" {
		text += " BY=" + strconv.Itoa(p.By) + ";" + p.ByMode
	}
	return text
}

// OfRcpt is OfMail for the RCPT with a path.
func (p Parameters) OfRcpt(path string) string {
	return keyword("NOTIFY=", strings.Join(p.Asks[path].Notify, ",")) + keyword("ORCPT=rfc822;", p.Asks[path].Original)
}

func keyword(start, value string) string {
	if value == "" {
		return ""
	}
	return " " + start + value
}

// Read takes in what OfMail or, for a path, OfRcpt has written. It passes over what it does not know.
func (p *Parameters) Read(path, text string) {
	ask := p.Asks[path]
	for _, word := range strings.Fields(text) {
		name, value, _ := strings.Cut(word, "=")
		before, after, _ := strings.Cut(value, ";")
		switch strings.ToUpper(name) {
		case "RET":
			p.Return = strings.ToUpper(value)
		case "ENVID":
			p.EnvelopeID = value
		case "BY":
			if seconds, err := strconv.Atoi(before); err == nil {
				p.By, p.ByMode = seconds, strings.ToUpper(after)
			}
		case "NOTIFY":
			ask.Notify = strings.Split(strings.ToUpper(value), ",")
		case "ORCPT":
			ask.Original = after
		}
	}
	p.SetAsk(path, ask)
}
