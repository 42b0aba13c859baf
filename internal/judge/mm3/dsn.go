package mm3

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// reportRules judge the DSNs that a relay makes (2.1.4 and 2.1.4.1).
func reportRules() []rule {
	isDSN := func(e *event) bool { return e.IsReport(mm3.DSN) }
	return slices.Concat(
		rules.When(func(e *event) bool { return isMail(e) && !e.IsLetter() }, row("2.1.4-5", "the MAIL FROM of the report is null", onEnvelope(hasNullPath))),
		rules.When(isDSN,
			row("2.1.4-3", "the DSN has the form of RFC 3464", isSound),
			row("2.1.4-4", "a DSN on what became of the MM has a DSN-Gateway", namesGateway),
			row("2.1.4.1-3", "the action and status of the DSN agree with what became of the MM", eachRecipient(trueAction)),
			row("2.1.4.1-8", "the DSN opens with a text for people", explains)),
		rules.When(func(e *event) bool { return isDSN(e) && e.Cause != nil },
			row("2.1.4-6", "the envelope of the mail called for the DSN", eachRecipient(wasDue)),
			row("2.1.4.1-2", "the Final-Recipient of the DSN is a recipient of the mail", eachRecipient(namesFinal)),
			row("2.1.4.1-4", "any headers that the DSN returns have the mail's Message-ID", returnsID),
			row("2.1.4.1-5", "the DSN is sent to the mail's return path", func(e *event) result {
				return goesTo(e, e.Envelope.RecipientsField(), returnPath(e.Cause), e.Envelope.To)
			}),
			row("2.1.4.1-6", "the To of the DSN is the mail's return path", func(e *event) result {
				return goesTo(e, e.Letter.Field("To"), returnPath(e.Cause), mailboxes(e.Letter.Mail, mm4.To))
			}),
			row("2.1.4.1-7", "the DSN is from the recipient whom it concerns", isFromRecipient),
			row("2.1.4.1-9", "the DSN repeats any ENVID and ORCPT", repeatsParameters),
			row("2.1.4.1-10", "the DSN is dated when the MM was handled", isDated)))
}

func eachRecipient(check func(*event, mm3.Recipient) result) func(*event) result {
	return func(e *event) (r result) {
		for _, one := range e.Letter.Report.Recipients {
			r = rules.Worst(r, check(e, one))
		}
		return r
	}
}

// reported returns one of the fields that the report has on a recipient.
func reported(e *event, one mm3.Recipient, name string) fault.Field {
	report := e.Letter.Report
	return report.RecipientField(slices.Index(report.Recipients, one), name)
}

func isSound(e *event) result {
	all := e.Letter.Report.Problems
	breaches := slices.DeleteFunc(slices.Clone(all), func(p fault.Problem) bool { return p.Advisory })
	if len(breaches) == 0 && len(all) > 0 {
		return rules.Like(all[0]).Doubt("%s", all[0].Found)
	}
	return rules.NoneOf(breaches, fault.Problem.Summary)
}

// hasExpired reports whether the time in the notification has passed with the MM untouched.
func hasExpired(e *event) bool {
	expiry, stated := e.Delivery.Expiry()
	return stated && e.Delivery.Fetch == nil && !e.Delivery.IsDirect() && e.Delivery.Outcome() == 0 && !e.At.Before(expiry)
}

// namesGateway leaves alone a DSN from before the UA has acted, which translates no report of MMS.
func namesGateway(e *event) result {
	switch named := e.Letter.Report.Gateway != ""; {
	case len(e.Letter.Report.Recipients) == 0:
		return result{}
	case named:
		return rules.OK()
	case e.Lacks(trace.Context):
		return rules.Lacks("knowing whether the DSN was made of a report of MMS")
	case e.Delivery == nil || e.Delivery.Outcome() == 0 || e.Letter.Report.Recipients[0].Outcome == mm3.Relayed:
		return rules.NotUsed("the DSN is the mail server's own")
	}
	return rules.Missing("DSN-Gateway").Breach("no DSN-Gateway")
}

func trueAction(e *event, one mm3.Recipient) result {
	classes := map[string]string{mm3.Delivered: "2", mm3.Relayed: "2", mm3.Expanded: "2", mm3.Delayed: "4", mm3.Failed: "45"}[one.Outcome]
	if classes == "" || one.Status == "" {
		return rules.Unclear("the DSN has no action and status that can be read").Because("MM3-2.1.4-3")
	}
	var outcome mms.StatusCode
	if e.Delivery != nil && e.Delivery.To.Has(one.Final) {
		outcome = e.Delivery.Outcome()
	}
	switch failed := one.Outcome == mm3.Failed; {
	case !strings.Contains(classes, one.Status[:1]):
		return rules.Wrong(reported(e, one, "Status")).Breach("the action %s with the status %s", one.Outcome, one.Status)
	case one.Outcome == mm3.Expanded:
		return rules.Wrong(reported(e, one, "Action")).Doubt("the action expanded")
	case failed && outcome == mms.StatusRetrieved:
		return rules.Wrong(reported(e, one, "Action")).Breach("failed, for an MM that was retrieved")
	case failed && outcome == mms.StatusRejected:
		return rules.Wrong(reported(e, one, "Action")).Doubt("failed, for an MM that was rejected")
	case one.Outcome == mm3.Delivered && e.Delivery != nil && hasExpired(e):
		return rules.Wrong(reported(e, one, "Action")).Breach("delivered, for an MM that has expired")
	}
	return e.Partly(rules.OK())
}

func explains(e *event) result {
	return rules.Missing("text").Unless(e.Letter.Report.Text != "", "no text")
}

// pathOf returns the RCPT of the mail that a report's recipient stands for, or "".
func pathOf(e *event, one mm3.Recipient) string {
	paths := e.Cause.Envelope.To
	if at := slices.IndexFunc(paths, func(path string) bool { return same(e, path, one.Final) }); at >= 0 {
		return paths[at]
	}
	if len(paths) == 1 {
		return paths[0]
	}
	return ""
}

func wasDue(e *event, one mm3.Recipient) result {
	envelope, path := e.Cause.Envelope, pathOf(e, one)
	ask := envelope.Asks[path]
	due := !slices.Contains(ask.Notify, mm3.Never)
	switch {
	case path == "":
		return result{}
	case one.Outcome == mm3.Failed:
		due = ask.Wants(mm3.Failure)
	case one.Outcome == mm3.Delivered, one.Outcome == mm3.Relayed && envelope.ByMode != mm3.ByNotify:
		due = ask.Wants(mm3.Success)
	}
	return rules.Unexpected().Unless(due && envelope.From != "", "the action %s, after %s", one.Outcome, strings.TrimSpace(envelope.Commands(" ")))
}

func namesFinal(e *event, one mm3.Recipient) result {
	if one.Final == "" {
		return result{} // that is a fault of form
	}
	return rules.Wrong(reported(e, one, "Final-Recipient")).Unless(same(e, pathOf(e, one), one.Final), "%s, for %s", one.Final, strings.Join(e.Cause.Envelope.To, " or "))
}

func returnsID(e *event) result {
	report := e.Letter.Report
	want, given := mm4.MailID.Get(e.Cause.Letter.Mail)
	switch {
	case !given:
		return result{}
	case report.Returned == nil:
		return rules.NotUsed("the report has no third part")
	}
	got, _ := mm4.MailID.Get(report.Returned)
	return rules.Wrong(e.Letter.Report.ReturnedField("Message-ID")).Due(want).Unless(got == want, "<%s>, for <%s>", got, want)
}

func goesTo(e *event, field fault.Field, want, got []string) result {
	if len(want) == 0 {
		return result{}
	}
	stray := func(address string) bool {
		return !slices.ContainsFunc(want, func(w string) bool { return same(e, w, address) })
	}
	return rules.Wrong(field).Due(strings.Join(want, ", ")).Unless(len(got) > 0 && !slices.ContainsFunc(got, stray), "<%s>, for <%s>", strings.Join(got, ", "), strings.Join(want, ", "))
}

// isFromRecipient has nothing to say of a mail that was never an MM, on which RFC 3464 has the postmaster report.
func isFromRecipient(e *event) result {
	if e.Delivery == nil {
		return result{}
	}
	return rules.Wrong(e.Letter.Field("From")).Due(e.Delivery.To.Address()).Unless(isAmong(e.Delivery.To, mailboxes(e.Letter.Mail, mm4.From)), "%s, for %s", shown(e, "From"), e.Delivery.To.Address())
}

func repeatsParameters(e *event) (r result) {
	report, envelope := e.Letter.Report, e.Cause.Envelope
	if len(report.Recipients) > 0 && envelope.EnvelopeID != "" {
		r = rules.Changed(report.Field("Original-Envelope-ID"), envelope.EnvelopeID).Unless(report.EnvelopeID == envelope.EnvelopeID, "the Original-Envelope-ID %q, for %q", report.EnvelopeID, envelope.EnvelopeID)
	}
	for _, one := range report.Recipients {
		if want := envelope.Asks[pathOf(e, one)].Original; want != "" {
			r = rules.Worst(r, rules.Changed(reported(e, one, "Original-Recipient"), want).Unless(strings.EqualFold(one.Original, want), "the Original-Recipient %q, for %q", one.Original, want))
		}
	}
	return r
}

func isDated(e *event) result {
	date, _ := mm4.Date.Get(e.Letter.Mail)
	return rules.Wrong(e.Letter.Field("Date")).Unless(flow.Near(date, e.At), "%s, for about %s", shown(e, "Date"), mms.TimestampOf(e.At))
}
