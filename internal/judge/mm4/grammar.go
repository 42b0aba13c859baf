package mm4

import (
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// grammarRules hold each header to its production in 8.4.4.8.
func grammarRules() []rule {
	inBoth := func(request, response string) func(*event) string {
		return func(e *event) string {
			return map[mm4.Type]string{mm4.ForwardReq: request, mm4.ForwardRes: response}[e.MailType]
		}
	}
	version := inBoth("1.4-1", "1.4-21")
	return []rule{
		production("2", mm4.MMSVersion, "three numbers joined by dots", version),
		row("4.8-3", "X-Mms-3GPP-MMS-Version has no leading zeros", func(e *event) result {
			if !e.Mail.Has(mm4.MMSVersion.Name()) {
				return absent(e, mm4.MMSVersion, version(e))
			}
			return rules.Malformed(field(e, mm4.MMSVersion)).Unless(!mm4.MMSVersion.IsPadded(e.Mail), "%s", shown(e, mm4.MMSVersion))
		}),
		production("6", mm4.MessageType, "one of the six types", inBoth("1.4-2", "1.4-22")),
		production("7", mm4.TransactionID, "a quoted string", inBoth("1.4-3", "1.4-23")),
		production("8", mm4.MessageID, "a quoted string", inBoth("1.4-4", "1.4-24")),
		production("9", mm4.MessageClass, "one of the four classes or a quoted string", ifSubmitted(mms.MessageClass.Field(), "1.4-8")),
		production("10", mm4.Expiry, "an HTTP date or a number of seconds", ifSubmitted(mms.Expiry.Field(), "1.4-10")),
		production("11", mm4.DeliveryReport, "Yes or No", ifSubmitted(mms.DeliveryReport.Field(), "1.4-11")),
		production("12", mm4.Priority, "Low, Normal or High", ifSubmitted(mms.Priority.Field(), "1.4-12")),
		production("13", mm4.SenderVisibility, "Hide or Show", ifSubmitted(mms.SenderVisibility.Field(), "1.4-13")),
		production("14", mm4.ReadReply, "Yes or No", ifSubmitted(mms.ReadReport.Field(), "1.4-14")),
		row("4.8-15", "X-Mms-Ack-Request is Yes or No", func(e *event) result {
			if e.IsMail(mm4.ForwardReq) && !e.Mail.Has(mm4.AckRequest.Name()) {
				return rules.NotUsed("the relay sends no X-Mms-Ack-Request")
			}
			return gradeAll(e, mm4.AckRequest)
		}),
		production("16", mm4.RequestStatus, "Ok or one of the eight errors", inBoth("", "1.4-25")),
		// The clause that lists a delivery report's headers was not available, so this row also demands the header.
		row("4.8-17", "the delivery report has one of the seven statuses in X-Mms-MM-Status-Code", func(e *event) result {
			if e.IsMail(mm4.DeliveryReportReq) {
				return rules.Worst(has(mm4.MMStatus)(e), gradeAll(e, mm4.MMStatus))
			}
			return gradeAll(e, mm4.MMStatus)
		}),
		production("18", mm4.ForwardCounter, "a number", ifForwarded("1.4-16")),
		production("19", mm4.PreviouslySentBy, "a number, a comma and an address", ifForwarded("1.4-17")),
		production("20", mm4.PreviouslySentDate, "a number, a comma and a date", ifForwarded("1.4-18")),
	}
}

// production judges a header wherever it occurs. The function names the row that its absence fails, if any does.
func production(number string, k key, what string, presence func(*event) string) rule {
	return row("4.8-"+number, k.Name()+" is "+what, func(e *event) result {
		if !e.Mail.Has(k.Name()) {
			return absent(e, k, presence(e))
		}
		return gradeAll(e, k)
	})
}

func absent(e *event, k key, presence string) result {
	if presence == "" || e.MM == nil {
		return result{}
	}
	return blocked(presence, "%s", shown(e, k))
}

func ifSubmitted(field mms.Field, presence string) func(*event) string {
	return func(e *event) string {
		if e.IsMail(mm4.ForwardReq) && e.MM != nil && e.MM.Headers.Has(field) {
			return presence
		}
		return ""
	}
}

func ifForwarded(presence string) func(*event) string {
	return func(e *event) string {
		if isForwarded(e) {
			return presence
		}
		return ""
	}
}

func gradeAll(e *event, k key) result {
	var results []result
	for _, h := range e.Mail.All(k.Name()) {
		results = append(results, grade(h))
	}
	return rules.Worst(results...)
}

func grade(h mm4.Header) result {
	if err := h.Check(); err != nil {
		return rules.Malformed(h.Field()).Breach("%v", err)
	}
	if err := h.Doubt(); err != nil {
		return rules.Malformed(h.Field()).Doubt("%v", err)
	}
	return rules.OK()
}
