package mm3

import (
	"slices"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// mdnRules judge the MDNs that a relay makes (2.1.4 and 2.1.4.3).
func mdnRules() []rule {
	isMDN := func(e *event) bool { return e.IsReport(mm3.MDN) }
	wanted := func(e *event) []string { return mailboxes(e.Cause.Letter.Mail, mm3.NotificationTo) }
	return slices.Concat(
		rules.When(isMDN,
			row("2.1.4-7", "the MDN has the form of RFC 3798", func(e *event) result { return rules.Worst(isSound(e), lacks(mm3.NotificationTo.Name())(e)) }),
			row("2.1.4.3-8", "the MDN opens with a text for people", explains)),
		rules.When(func(e *event) bool { return isMDN(e) && e.Cause != nil },
			row("2.1.4.3-2", "the Final-Recipient of the MDN is a recipient of the mail", eachRecipient(namesFinal)),
			row("2.1.4.3-3", "the disposition is what the reader reported", eachRecipient(trueDisposition)),
			row("2.1.4.3-4", "the MDN is sent to the mail's Disposition-Notification-To", func(e *event) result {
				return rules.Worst(rules.Unexpected().Unless(len(wanted(e)) > 0, "an MDN on a mail that asked for none"), goesTo(e, e.Envelope.RecipientsField(), wanted(e), e.Envelope.To))
			}),
			row("2.1.4.3-5", "the To of the MDN is the mail's Disposition-Notification-To", func(e *event) result {
				return goesTo(e, e.Letter.Field("To"), wanted(e), mailboxes(e.Letter.Mail, mm4.To))
			}),
			row("2.1.4.3-6", "the MDN is from the reader", isFromRecipient),
			row("2.1.4.3-7", "any headers that the MDN returns have the mail's Message-ID", returnsID),
			row("2.1.4.3-9", "the MDN is dated when the MM was read", isDated)))
}

func trueDisposition(e *event, one mm3.Recipient) result {
	read := e.Last(func(r *event) bool { return r.Is(mms.ReadRecInd) && r.MM == e.MM && r.Delivery == e.Delivery })
	if read == nil || one.Outcome == "" {
		return result{}
	}
	status, _ := mms.ReadStatus.Get(read.PDU)
	want := map[mms.ReadCode]string{mms.Read: mm3.Displayed, mms.DeletedUnread: mm3.Deleted}[status]
	return rules.Changed(reported(e, one, "Disposition"), want).Unless(one.Outcome == want, "%s, for %s", one.Outcome, flow.Describe(read.PDU, mms.ReadStatus.Field()))
}
