package mm4

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

// formRules judge how a mail of any type is written (8.4.4).
func formRules() []rule {
	isAdministrative := func(e *event) bool { return isMM4(e) && !e.IsMail(mm4.ForwardReq) }
	return slices.Concat(
		rules.When(isMM4, grammarRules()...),
		rules.When(isMM4,
			row("4.1-1", "each MMS header's name starts with X-Mms-", usesPrefix),
			row("4.8-1", "the standard headers have the syntax of RFC 822", standardHeadersAreSound),
			row("4.2-2", "the mail has a Message-ID header that no other mail has", func(e *event) result {
				if e.IsMail(mm4.ForwardRes) || !e.IsMail(mm4.ForwardReq) && !e.Mail.Has(mm4.MailID.Name()) {
					return result{} // the first has a row of its own, and no text demands the header of the rest
				}
				return differs(e, mm4.MailID, otherMail(e), "4.2-1")
			})),
		rules.When(isAdministrative,
			row("4-5", "the response or report is a mail of its own", standsAlone),
			row("4-6", "the response or report has the type text/plain", func(e *event) result {
				whole, _ := e.Mail.Content()
				return rules.Wrong(field(e, contentType)).Due("text/plain").Unless(whole.Type().Media == "text/plain", "%s", shown(e, contentType))
			}),
			row("4-7", "the information elements of the response or report are header fields", elementsAreHeaders)),
		[]rule{row("4.9-1", "the mail's header is lines of ASCII as STD 11 frames them", isFramed)},
	)
}

// otherMail matches the earlier mails that are not e sent again, or sent to further recipients.
func otherMail(e *event) func(*event) bool {
	identity := func(m *event) string {
		id, _ := mm4.MessageID.Get(m.Mail)
		from, _ := mm4.From.Get(m.Mail)
		return strings.Join([]string{string(m.MailType), id, from.Mailbox()}, "\n")
	}
	return func(r *event) bool { return isMM4(r) && (identity(r) != identity(e) || r.MM != e.MM) }
}

func usesPrefix(e *event) result {
	// Message-ID and Priority are left out, as mail has headers of those names.
	for _, k := range []key{
		mm4.MMSVersion, mm4.MessageType, mm4.TransactionID, mm4.MessageClass, mm4.Expiry, mm4.DeliveryReport, mm4.SenderVisibility,
		mm4.ReadReply, mm4.AckRequest, mm4.RequestStatus, mm4.MMStatus, mm4.StatusText, mm4.ForwardCounter,
		mm4.PreviouslySentBy, mm4.PreviouslySentDate, mm4.OriginatorSystem,
	} {
		for _, prefix := range []string{"", "X-", "Mms-"} {
			if h, found := e.Mail.Find(prefix + strings.TrimPrefix(k.Name(), "X-Mms-")); found && !e.Mail.Has(k.Name()) {
				return rules.Malformed(h.Field()).Due(k.Name()).Breach("%s with %s in place of %s", e.Name(), h.Name, k.Name())
			}
		}
	}
	return rules.OK()
}

func standardHeadersAreSound(e *event) result {
	var results []result
	for _, k := range []key{mm4.From, mm4.To, mm4.Cc, mm4.Sender, mm4.Date, mm4.Subject, mm4.MailID} {
		for _, h := range e.Mail.All(k.Name()) {
			if !strings.ContainsFunc(h.Value, func(r rune) bool { return r > 0x7F }) { // that is a fault of encoding
				results = append(results, grade(h))
			}
		}
	}
	if e.MailType.Response() == "" && !e.Mail.Has(mm4.From.Name()) {
		results = append(results, rules.Missing(mm4.From.Name()).Doubt("%s, which RFC 822 demands and table 29 does not list", shown(e, mm4.From)))
	}
	return rules.Worst(results...)
}

func standsAlone(e *event) result {
	for _, k := range []key{mm4.MessageType, mm4.TransactionID, mm4.MessageID} {
		all := e.Mail.All(k.Name())
		if at := slices.IndexFunc(all, func(h mm4.Header) bool { return h.Text() != all[0].Text() }); at >= 0 {
			return rules.Forbidden(all[at].Field()).Breach("one mail with %s %s and %s", k.Name(), all[0].Value, all[at].Value)
		}
	}
	return rules.OK()
}

func isFramed(e *event) result {
	switch {
	case e.Protocol == mailtrace.Protocol && e.Data != nil && e.Mail == nil:
		return rules.Malformed(e.Whole()).Breach("a mail with no header")
	case !isMM4(e):
		return result{}
	case len(e.Mail.Problems) > 0:
		return rules.Like(e.Mail.Problems[0]).Breach("%s in which %s", e.Name(), e.Mail.Problems[0].Text())
	case e.Lacks(trace.LineEnds):
		return rules.Lacks("the line ends as they were sent")
	}
	return rules.OK()
}
