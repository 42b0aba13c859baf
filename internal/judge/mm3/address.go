package mm3

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// addressRules judge the senders and recipients of a mail that stands for an MM (2.1.3.2).
func addressRules() []rule {
	return slices.Concat(
		rules.When(standsForMM,
			row("2.1.3.2-5", "the mail has a To, Cc or Bcc", func(e *event) result {
				return rules.Missing("To").Unless(slices.ContainsFunc([]string{"To", "Cc", "Bcc"}, e.Letter.Has), "none of them")
			}),
			row("2.1.3.2-7", "the mail has at most one To and one Cc", func(e *event) result {
				to, cc := len(e.Letter.All("To")), len(e.Letter.All("Cc"))
				return rules.Forbidden(surplus(e, "To", "Cc")).Unless(to <= 1 && cc <= 1, "%d To and %d Cc", to, cc)
			}),
			row("2.1.3.2-8", "each address keeps to the lengths of SMTP", each(mm3.FitsSMTP, everywhere()...)),
			row("2.1.3.2-9", "each domain is in 7-bit characters", each(hasASCIIDomain, everywhere()...)),
			row("2.1.3.2-10", "each local part is in 7-bit characters", each(hasASCIILocalPart, everywhere()...)),
			row("2.1.3.2-12", "each RCPT TO has a full domain", onEnvelope(each(isQualified, inRecipients))),
			row("2.1.3.2-13", "each address in To, Cc and Bcc has a full domain",
				each(isQualified, inHeaders(mm4.To, mm4.Cc, mm3.ResentTo, mm3.ResentCc, mm4.Bcc))),
			row("2.1.3.2-16", "any MAIL FROM has a full domain", onEnvelope(each(isQualified, inReturnPath))),
			row("2.1.3.2-17", "each address in From has a full domain",
				each(isQualified, inHeaders(mm4.From, mm3.ResentFrom)))),
		rules.When(isPlaced,
			row("2.1.3.2-4", "each open recipient is in To or Cc", namesRecipients),
			row("2.1.3.2-6", "a mail with no open recipient has a To with an empty group", hasEmptyGroup),
			row("2.1.3.2-14", "the mail is from the MM's sender", namesSender),
			row("2.1.3.2-15", "the MAIL FROM of a personal MM is its sender", func(e *event) result {
				if class := classOf(e); class != "" && class != "personal" || e.MM.IsHidden() {
					return result{}
				}
				return rules.Wrong(e.Envelope.SenderField()).Due(e.MM.Sender.Address()).Unless(e.MM.Sender.Has(e.Envelope.From), "MAIL FROM:<%s>, for %s", e.Envelope.From, e.MM.Sender.Address())
			}),
			row("2.1.3.2-18", "the MAIL FROM of an automatic MM is null", func(e *event) result {
				if classOf(e) != "auto" {
					return result{}
				}
				return hasNullPath(e)
			}),
			row("2.1.3.2-35", "no blind recipient is in To or Cc", hidesBlind),
			rules.New("MMS-7.1.9-9", "the hidden originator is nowhere in the mail", hidesOriginator)))
}

func hasASCIIDomain(address string) bool { return mm3.IsASCII(mm4.AddressOf(address, "").Domain) }

func hasASCIILocalPart(address string) bool { return mm3.IsASCII(mm4.AddressOf(address, "").Local) }

// isQualified follows RFC 2821 2.3.5: a name of one label is a local alias.
func isQualified(address string) bool {
	domain := mm4.AddressOf(address, "").Domain
	return strings.Contains(strings.Trim(domain, "."), ".") || strings.HasPrefix(domain, "[")
}

func returnPath(e *event) []string {
	if e.Envelope.From == "" {
		return nil
	}
	return []string{e.Envelope.From}
}

func disclosed(e *event) []string {
	return mailboxes(e.Letter.Mail, mm4.To, mm4.Cc, mm3.ResentTo, mm3.ResentCc)
}

func openRecipients(e *event) []string {
	return slices.Concat(mms.To.All(e.MM.Headers), mms.Cc.All(e.MM.Headers))
}

func classOf(e *event) string {
	return strings.ToLower(value(e.MM.Headers, mms.MessageClass.Field().String()))
}

func hasNullPath(e *event) result {
	return rules.Wrong(e.Envelope.SenderField()).Due("<>").Unless(e.Envelope.From == "", "MAIL FROM:<%s>", e.Envelope.From)
}

// namesRecipients cannot compare an address that has had to be encoded.
func namesRecipients(e *event) (r result) {
	for _, address := range openRecipients(e) {
		if mm3.IsASCII(address) {
			named := slices.ContainsFunc(disclosed(e), func(got string) bool { return same(e, address, got) })
			r = rules.Worst(r, rules.Changed(e.Letter.Field("To"), address).Unless(named, "%s and %s, without %s", shown(e, "To"), shown(e, "Cc"), address))
		}
	}
	return r
}

func hasEmptyGroup(e *event) result {
	switch to, found := e.Letter.Find("To"); {
	case len(openRecipients(e)) > 0 || len(e.MM.History) > 0:
		return result{}
	case !found && e.Letter.Has("Bcc"):
		return rules.Note("the mail has a Bcc in its place")
	default:
		return rules.Wrong(e.Letter.Field("To")).Unless(strings.Contains(to.Value, ":") && len(mm4.ParseAddresses(to.Value)) == 0, "%s", shown(e, "To"))
	}
}

// namesSender takes either of From and Resent-From. Which is right is for the row on resending to say.
func namesSender(e *event) result {
	if e.MM.IsHidden() {
		return result{}
	}
	return rules.Changed(e.Letter.Field("From"), e.MM.Sender.Address()).Unless(isAmong(e.MM.Sender, mailboxes(e.Letter.Mail, mm4.From, mm3.ResentFrom)), "%s, for %s", shown(e, "From"), e.MM.Sender.Address())
}

func hidesBlind(e *event) (r result) {
	for _, address := range mms.Bcc.All(e.MM.Headers) {
		user := e.UserAt(address)
		if ownCopy := len(e.Envelope.To) == 1 && user.Has(e.Envelope.To[0]); !ownCopy && !isAmong(user, openRecipients(e)) {
			r = rules.Worst(r, rules.Forbidden(e.Letter.FieldWith(mm4.AddressOf(address, "").Local, "To", "Cc", "Resent-To", "Resent-Cc")).Unless(!isAmong(user, disclosed(e)), "%s and %s, with %s", shown(e, "To"), shown(e, "Cc"), address))
		}
	}
	return r
}

func hidesOriginator(e *event) (r result) {
	seen := *e
	seen.Mail = e.Letter.Mail // so that its headers are decoded
	for _, hop := range e.MM.History {
		if hop.Hidden && !hop.Sender.Is(e.MM.Sender.Public) && !e.MM.IsFor(hop.Sender) {
			place, field := seen.Showing(hop.Sender)
			r = rules.Worst(r, rules.Forbidden(field).Unless(place == "", "the mail shows the address in %s", place))
		}
	}
	return r
}
