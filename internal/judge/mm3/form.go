package mm3

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// formRules judge what a mail shows by itself (2.1.1 and 2.1.3.2).
func formRules() []rule {
	return slices.Concat(
		rules.When(func(e *event) bool { return e.OnMM3() && e.Data != nil },
			row("2.1.1-2", "the mail has the form of RFC 2822 and of MIME", isWellFormed)),
		rules.When(isMail, row("2.1.3.2-11", "text in the mail's headers is in 7-bit characters", encodesText)),
		rules.When(standsForMM,
			row("2.1.3.2-1", "the mail has no version, message type or transaction id of MMS",
				lacks(mm4.MMSVersion.Name(), mm4.MessageType.Name(), mm4.TransactionID.Name(), mms.MMSVersion.Field().String())),
			row("2.1.3.2-2", "the mail has a Message-ID that is that of the MM, or else its own", hasID),
			row("2.1.3.2-20", "the mail has none of the MMS headers that have a counterpart in mail", lacks(
				mm4.Expiry.Name(), mms.DeliveryTime.Field().String(), mm4.DeliveryReport.Name(), mm4.Priority.Name(), mm4.SenderVisibility.Name(),
				mm4.ReadReply.Name(), mms.ReadReport.Field().String(), mm4.ForwardCounter.Name(), mm4.PreviouslySentBy.Name(),
				mm4.PreviouslySentDate.Name(), mms.PreviouslySentDate.Field().String())),
			row("2.1.3.2-30", "the mail has no Resent-Count", lacks("Resent-Count")),
			row("2.1.3.2-32", "the mail has a Received header", hasTrace),
			row("2.1.3.2-33", "a Received header gives MMS as the protocol", func(e *event) result {
				return rules.Wrong(e.Letter.Field("Received")).Unless(mm3.SaysWithMMS(e.Letter.Mail), "%s", shown(e, mm3.Received.Name()))
			}),
			row("2.1.3.2-34", "no text of the mail is in UTF-16", hasNoWideText)))
}

func lacks(names ...string) func(*event) result {
	return func(e *event) result {
		if at := slices.IndexFunc(names, e.Letter.Has); at >= 0 {
			return rules.Forbidden(e.Letter.Field(names[at])).Breach("%s", shown(e, names[at]))
		}
		return rules.OK()
	}
}

// longestLine is the limit of RFC 2821 4.5.3.1, with CRLF.
const longestLine = 1000

// isWellFormed leaves 8-bit characters, addresses with no domain and the Message-ID to their own rows.
func isWellFormed(e *event) result {
	if e.Letter == nil {
		return rules.Malformed(e.Whole()).Breach("data with no header")
	}
	_, inBody := e.Letter.Content()
	for _, problem := range slices.Concat(e.Letter.Problems, inBody) {
		if problem.Expected != mm4.ASCII {
			return rules.Like(problem).Breach("%s", problem.Text())
		}
	}
	at := 0
	for line := range bytes.Lines(e.Data) {
		if len(line) > longestLine {
			return rules.Malformed(fault.Line("line", e.Data, at)).Breach("a line of %d characters", len(line))
		}
		at += len(line)
	}
	for _, name := range []string{mm4.Date.Name(), mm4.From.Name()} {
		switch n := len(e.Letter.All(name)); {
		case n == 0:
			return rules.Missing(name).Breach("%d %s headers", n, name)
		case n > 1:
			return rules.Forbidden(surplus(e, name)).Breach("%d %s headers", n, name)
		}
	}
	for _, h := range e.Letter.Headers {
		field := h.Field()
		if resent, is := strings.CutPrefix(strings.ToLower(h.Name), "resent-"); is {
			h.Name = resent
		}
		judged := h.Is(mm4.Date.Name()) || h.Is("Content-Type") || isAddressHeader(h) && !slices.ContainsFunc(mm4.ParseAddresses(h.Value), hasNoDomain)
		if err := h.Check(); err != nil && judged && mm3.IsASCII(h.Value) {
			return rules.Malformed(field).Breach("%v", err)
		}
	}
	return rules.OK()
}

func hasNoDomain(a mm4.Address) bool { return a.Domain == "" }

var addressHeader = regexp.MustCompile(`(?i)^(?:(?:Resent-)?(?:From|Sender|To|Cc|Bcc)|Disposition-Notification-To)$`)

func isAddressHeader(h mm4.Header) bool { return addressHeader.MatchString(h.Name) }

func encodesText(e *event) result {
	for _, h := range e.Letter.Headers {
		inMailbox := isAddressHeader(h) && slices.ContainsFunc(mm4.ParseAddresses(h.Value), func(a mm4.Address) bool { return !mm3.IsASCII(a.Mailbox()) })
		if !mm3.IsASCII(h.Value) && !inMailbox {
			return rules.Malformed(h.Field()).Breach("%s: %s", h.Name, h.Value)
		}
	}
	return rules.OK()
}

func hasID(e *event) result {
	h, found := e.Letter.Find(mm4.MailID.Name())
	if !found {
		return rules.Missing(mm4.MailID.Name()).Breach("no Message-ID")
	}
	if err := h.Check(); err != nil {
		return rules.Malformed(h.Field()).Breach("%v", err)
	}
	id := mm3.ID(e.Letter.Mail)
	if e.MM == nil {
		return e.Partly(rules.OK())
	}
	if e.Last(func(l *event) bool { return isPlaced(l) && l.FromSUT() && l.MM != e.MM && mm3.ID(l.Letter.Mail) == id }) != nil {
		return rules.Wrong(h.Field()).Breach("the id <%s>, which the mail of another MM has", id)
	}
	own := strings.Trim(e.MM.ID, "<>")
	switch {
	case strings.Contains(id, own):
		return rules.OK()
	case mm4.MailID.Of(own).Check() != nil:
		return rules.Note("the Message ID of the MM has not the form of mail, and the mail has another")
	}
	return rules.Changed(h.Field(), e.MM.ID).Doubt("the id <%s>, where the sender was told %s", id, e.MM.ID)
}

// hasTrace asks for the clauses that RFC 2821 4.4 has in each such header, but for "from", which mail servers leave out for local mail.
func hasTrace(e *event) result {
	for _, h := range e.Letter.All(mm3.Received.Name()) {
		at := strings.LastIndexByte(h.Value, ';')
		date := mm4.Header{Name: mm4.Date.Name(), Value: strings.TrimSpace(h.Value[at+1:])}
		if at >= 0 && date.Check() == nil && slices.Contains(strings.Fields(strings.ToLower(h.Value[:at])), "by") {
			return rules.OK()
		}
	}
	if e.Letter.Has(mm3.Received.Name()) {
		return rules.Malformed(e.Letter.Field("Received")).Breach("%s, which lacks the host after \"by\" or the date after the semicolon", shown(e, mm3.Received.Name()))
	}
	return rules.Missing(mm3.Received.Name()).Breach("no Received")
}

func hasNoWideText(e *event) result {
	for i, part := range e.Content.Parts {
		marked := bytes.HasPrefix(part.Data, []byte{0xFE, 0xFF}) || bytes.HasPrefix(part.Data, []byte{0xFF, 0xFE})
		if mm3.IsWide(part) || marked && strings.HasPrefix(part.ContentType.Media, "text/") {
			return rules.Wrong(e.Content.PartField(i)).Breach("a part in UTF-16, of the type %s", part.ContentType)
		}
	}
	if e.MM != nil && (e.MM.Content == nil || !slices.ContainsFunc(e.MM.Content.Parts, mm3.IsWide)) {
		return result{}
	}
	return e.Partly(rules.OK())
}
