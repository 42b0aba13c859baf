package mm3

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

const reportMedia = "multipart/report"

// A Kind is the report-type of a report.
type Kind string

// The kinds of report.
const (
	DSN Kind = "delivery-status"
	MDN Kind = "disposition-notification"
)

// Name returns "DSN" or "MDN".
func (k Kind) Name() string {
	if k == DSN {
		return "DSN"
	}
	return "MDN"
}

// The actions of a DSN, and the types of disposition that RFC 4356 maps.
const (
	Delivered = "delivered"
	Failed    = "failed"
	Delayed   = "delayed"
	Relayed   = "relayed"
	Expanded  = "expanded"

	Displayed = "displayed"
	Deleted   = "deleted"
	Denied    = "denied"
)

// A Report is a DSN or an MDN, without the headers of its mail.
type Report struct {
	Kind Kind
	Text string // of the first part
	// Reporter and Gateway are host names: of Reporting-MTA or Reporting-UA, and of DSN-Gateway or MDN-Gateway.
	Reporter, Gateway string
	EnvelopeID        string // of a DSN
	MessageID         string // an MDN's Original-Message-ID, without angle brackets
	Recipients        []Recipient
	Returned          *mm4.Mail // the third part, or nil

	// Problems are the breaches of its format. ReadReport sets them.
	Problems []fault.Problem

	returnedIn fault.Field   // the content of the third part
	in         fault.Field   // the content of the part that has the fields
	blocks     []mime.Entity // of those fields, with offsets that count from the start of that content
}

// A Recipient is what a report says of one recipient. An MDN has one.
type Recipient struct {
	Original, Final string // addresses without their type
	Outcome         string // the action or the type of disposition, in lower case
	Status          string // of a DSN, such as 5.1.1
	Automatic       bool   // an MDN's action mode
}

// About returns the id of the mail that is reported on, or "".
func (r *Report) About() string {
	if r.Returned != nil && ID(r.Returned) != "" {
		return ID(r.Returned)
	}
	return r.MessageID
}

// Field returns the first of the report's own fields with the given name, as it lies in the mail.
func (r *Report) Field(name string) fault.Field {
	for _, block := range r.blocks {
		if field := r.fieldIn(block, name); field.IsPresent() {
			return field
		}
	}
	return fault.Absent(name)
}

// RecipientField is Field among what the report says of one of its Recipients.
func (r *Report) RecipientField(i int, name string) fault.Field {
	return r.fieldIn(r.blocks[len(r.blocks)-len(r.Recipients)+i], name)
}

// ReturnedField returns a header of Returned, as it lies in the mail.
func (r *Report) ReturnedField(name string) fault.Field {
	return r.Returned.Field(name).In(r.returnedIn)
}

func (r *Report) fieldIn(block mime.Entity, name string) fault.Field {
	return block.Field(name).In(r.in)
}

// ReadReport reads what it can of a report. It returns nil for a mail that neither calls itself a DSN or MDN nor has the part of one.
func ReadReport(m *mm4.Mail) *Report {
	whole, _ := m.Content() // faults of MIME are not the report's
	t := whole.Type()
	r := &Report{Kind: Kind(strings.ToLower(t.Param("report-type")))}
	at := slices.IndexFunc(whole.Parts, func(p mm4.Part) bool { return kindOf(p) != "" })
	if at < 0 {
		if t.Media != reportMedia || r.Kind != DSN && r.Kind != MDN {
			return nil
		}
		r.problem(fault.Missing, fault.Absent("part"), "no part is of the type message/%s", r.Kind)
		return r
	}
	part := whole.Parts[at]
	if kind := kindOf(part); t.Media != reportMedia || r.Kind != kind {
		r.Kind = kind
		r.problem(fault.Wrong, m.Field("Content-Type"), "the type is not %s with report-type=%s", reportMedia, kind)
	}
	if at != 1 {
		r.problem(fault.Misplaced, part.WholeField(), "%s is part %d, not part 2", part.Type().Media, at+1)
	}
	if media := part.Type().Media; strings.HasPrefix(media, "report/") {
		r.Problems = append(r.Problems, fault.New(fault.Wrong, part.Field("Content-Type"), part.Offset, "%s, as RFC 4356 misnames message/%s", media, r.Kind).AdvisoryIf(true))
	}
	if at > 0 {
		r.Text = strings.TrimSpace(string(whole.Parts[0].Leaves()[0].Data))
	}
	if at+1 < len(whole.Parts) {
		r.Returned, _ = mm4.Parse(whole.Parts[at+1].Data) // nil if it has no headers
		r.returnedIn = whole.Parts[at+1].ContentField()
	}
	r.in = part.ContentField()
	r.blocks = r.groups(part.Data)
	if r.Kind == DSN {
		r.readStatus(r.blocks)
	} else {
		r.readDisposition(r.blocks[0])
	}
	return r
}

var reportPart = regexp.MustCompile(`^(?:message|report)/(?:global-)?(delivery-status|disposition-notification)$`)

func kindOf(p mm4.Part) Kind {
	if match := reportPart.FindStringSubmatch(p.Type().Media); match != nil {
		return Kind(match[1])
	}
	return ""
}

func (r *Report) problem(kind fault.Kind, field fault.Field, format string, args ...any) {
	r.Problems = append(r.Problems, fault.New(kind, field, field.Span.From, format, args...))
}

// maxGroups is as many recipients as a mail may have, and the fields of the message.
const maxGroups = 1001

// groups returns the blocks of fields between empty lines, and at least one.
func (r *Report) groups(data []byte) []mime.Entity {
	var groups []mime.Entity
	end := len(bytes.TrimRightFunc(data, unicode.IsSpace))
	for data = bytes.TrimSpace(data); len(data) > 0 || len(groups) == 0; {
		if len(groups) == maxGroups {
			r.problem(fault.Forbidden, r.in, "there are more than %d recipients", maxGroups-1)
			break
		}
		group, faults := mime.Parse(data)
		group.Offset += end - len(data)
		groups = append(groups, group)
		data = bytes.TrimSpace(group.Body)
		if len(faults) > 0 {
			line, _, _ := bytes.Cut(data, []byte("\r\n"))
			r.problem(fault.Malformed, fault.At("header line", group.Offset, end).In(r.in), "%.80q is not a field", line)
			break
		}
	}
	return groups
}

var (
	comment     = regexp.MustCompile(`\([^()]*\)`)
	statusCode  = regexp.MustCompile(`^[245]\.\d{1,3}\.\d{1,3}$`)
	disposition = regexp.MustCompile(`^(manual|automatic)-action/mdn-sent-(?:manually|automatically);([a-z0-9-]+)(?:/.+)?$`)
)

// word returns a field's value in lower case, without comments and spaces.
func word(group mime.Entity, name string) string {
	return strings.ToLower(strings.Join(strings.Fields(comment.ReplaceAllString(group.Get(name), "")), ""))
}

// typed returns what follows the type in a field such as "rfc822; user@host".
func (r *Report) typed(group mime.Entity, name string, required bool) string {
	value := group.Get(name)
	kind, rest, found := strings.Cut(value, ";")
	switch {
	case value == "" && required:
		r.problem(fault.Malformed, r.fieldIn(group, name), "%s is missing", name)
	case value != "" && (!found || strings.TrimSpace(kind) == ""):
		r.problem(fault.Malformed, r.fieldIn(group, name), "%s: %.80s lacks the type before the semicolon", name, value)
		return value
	}
	return strings.TrimSpace(rest)
}

func (r *Report) recipient(group mime.Entity) Recipient {
	mailbox := func(text string) string {
		if text == "" {
			return ""
		}
		return mm4.AddressOf(text, "").Mailbox()
	}
	return Recipient{Original: mailbox(r.typed(group, "Original-Recipient", false)), Final: mailbox(r.typed(group, "Final-Recipient", true))}
}

func (r *Report) readStatus(groups []mime.Entity) {
	first := groups[0]
	r.Reporter, r.Gateway, r.EnvelopeID = r.typed(first, "Reporting-MTA", true), r.typed(first, "DSN-Gateway", false), first.Get("Original-Envelope-ID")
	if first.Get("Final-Recipient") == "" {
		groups = groups[1:]
	} else {
		r.problem(fault.Misplaced, r.fieldIn(first, "Final-Recipient"), "no empty line stands before the fields of the recipient")
	}
	if len(groups) == 0 {
		r.problem(fault.Missing, fault.Absent("Final-Recipient"), "no recipient is reported on")
	}
	for _, group := range groups {
		one := r.recipient(group)
		one.Outcome, one.Status = word(group, "Action"), word(group, "Status")
		if !slices.Contains([]string{Delivered, Failed, Delayed, Relayed, Expanded}, one.Outcome) {
			r.problem(fault.Malformed, r.fieldIn(group, "Action"), "Action is %.80q; allowed: failed, delayed, delivered, relayed or expanded", one.Outcome)
		}
		if !statusCode.MatchString(one.Status) {
			r.problem(fault.Malformed, r.fieldIn(group, "Status"), "Status is %.80q; allowed: a code such as 5.1.1", one.Status)
		}
		r.Recipients = append(r.Recipients, one)
	}
}

func (r *Report) readDisposition(group mime.Entity) {
	r.Reporter, _, _ = strings.Cut(group.Get("Reporting-UA"), ";")
	r.Gateway, r.MessageID = r.typed(group, "MDN-Gateway", false), strings.Trim(group.Get("Original-Message-ID"), "<>")
	one, value := r.recipient(group), word(group, "Disposition")
	if !disposition.MatchString(value) {
		r.problem(fault.Malformed, r.fieldIn(group, "Disposition"), "Disposition is %.80q; allowed: ACTION-MODE/SENDING-MODE; TYPE", group.Get("Disposition"))
	}
	one.Outcome, _, _ = strings.Cut(value[strings.IndexByte(value, ';')+1:], "/")
	one.Automatic = strings.HasPrefix(value, "automatic-action")
	r.Recipients = []Recipient{one}
}
