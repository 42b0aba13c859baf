package mm4

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/excerpt"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// Check reports a value that breaks the grammar of its header under every reading of TS 23.140 8.4.4.8,
// RFC 822 and RFC 2822. It knows the headers named in this package, and Content-Type; any other passes.
func (h Header) Check() error { return h.explain(h.grade().fault) }

// Doubt reports a value that passes Check, but that some reading forbids.
func (h Header) Doubt() error { return h.explain(h.grade().doubt) }

// Text returns the value as UTF-8: an id without its quotes, and anything else with RFC 2047 words resolved.
func (h Header) Text() string {
	if h.Is(TransactionID.Name()) || h.Is(MessageID.Name()) {
		return unquoted(h.Value)
	}
	return decodeWords(h.Value)
}

func (h Header) explain(reason string) error {
	if reason == "" {
		return nil
	}
	return fmt.Errorf("%s is %s, which %s", h.Name, excerpt.Quote(h.Value), reason)
}

// A grade has at most one of its two reasons.
type grade struct{ fault, doubt string }

func require(met bool, what string) grade {
	if met {
		return grade{}
	}
	return grade{fault: "is not " + what}
}

// The grammars of RFC 822 6.1 and RFC 2045 5.1 as shapes of lexed values. RFC 2822 adds dots in a name, and a missing name.
const (
	localShape   = `[aq](?:\.[aq])*`
	domainShape  = `[al](?:\.[al])*`
	specShape    = localShape + `@` + domainShape
	phraseShape  = `[aq][aq.]*`
	mailboxShape = `(?:` + specShape + `|(?:` + phraseShape + `)?<(?:@` + domainShape + `(?:,*@` + domainShape + `)*:)?` + specShape + `>)`
	addressShape = `(?:` + mailboxShape + `|` + phraseShape + `:,*(?:` + mailboxShape + `(?:,+` + mailboxShape + `)*,*)?;)`
	looseShape   = `(?:` + addressShape + `|` + localShape + `|(?:` + phraseShape + `)?<` + localShape + `>)`
)

var (
	oneMailbox  = regexp.MustCompile(`^` + mailboxShape + `$`)
	mailboxList = regexp.MustCompile(`^,*` + mailboxShape + `(?:,+` + mailboxShape + `)*,*$`)
	addressList = regexp.MustCompile(`^,*` + addressShape + `(?:,+` + addressShape + `)*,*$`)
	looseOne    = regexp.MustCompile(`^` + looseShape + `$`)
	looseList   = regexp.MustCompile(`^,*` + looseShape + `(?:,+` + looseShape + `)*,*$`)
	mailID      = regexp.MustCompile(`^<` + specShape + `>$`)
	mediaType   = regexp.MustCompile(`^a/a(?:;a=[aq])*$`)
	version     = regexp.MustCompile(`^\d+ \. \d+ \. \d+$`)
)

func (h Header) grade() grade {
	l := lex(h.Value, mailSpecials)
	g, standard := h.gradeStandard(l)
	if standard && strings.ContainsFunc(h.Value, isNotASCII) {
		return grade{fault: "is not ASCII"}
	}
	if standard {
		return g
	}
	g, known := h.gradeMMS(l)
	if known && g == (grade{}) && l.commented {
		g.doubt = "has a comment: mail allows that, and the notation of HTTP does not"
	}
	return g
}

func (h Header) isAny(names ...string) bool { return slices.ContainsFunc(names, h.Is) }

func (h Header) gradeStandard(l lexed) (g grade, known bool) {
	switch {
	case h.Is(From.Name()):
		g = gradeAddresses(h.Value, l, mailboxList)
	case h.isAny(To.Name(), Cc.Name()), h.Is(Bcc.Name()) && strings.Trim(l.shape, ",") != "":
		g = gradeAddresses(h.Value, l, addressList)
	case h.isAny(Sender.Name(), OriginatorSystem.Name()):
		g = require(oneMailbox.MatchString(l.shape), "one mailbox, such as user@host")
	case h.Is(Date.Name()):
		d, _ := readDate(h.Value)
		g = d.grade(d.isMail, "a date and time of RFC 822")
	case h.Is(MailID.Name()):
		g = require(mailID.MatchString(l.shape), "of the form <unique@host>")
	case h.Is("Content-Type"):
		g = require(mediaType.MatchString(lex(h.Value, mimeSpecials).shape), "a media type with parameters")
	case !h.Is(Subject.Name()):
		return g, false
	}
	return g, true
}

func (h Header) gradeMMS(l lexed) (grade, bool) {
	for _, name := range []string{
		MessageType.Name(), DeliveryReport.Name(), Priority.Name(), SenderVisibility.Name(),
		ReadReply.Name(), AckRequest.Name(), RequestStatus.Name(), MMStatus.Name(),
	} {
		if h.Is(name) {
			return gradeWord(name, h.Value, l, ""), true
		}
	}
	switch {
	case h.Is(MMSVersion.Name()):
		return require(version.MatchString(l.spaced()), "three numbers joined by dots"), true
	case h.isAny(TransactionID.Name(), MessageID.Name()), h.Is(MessageClass.Name()) && l.shape == "q":
		return require(l.shape == "q", "a quoted string"), true
	case h.Is(MessageClass.Name()):
		return gradeWord(MessageClass.Name(), h.Value, l, ", or a quoted string"), true
	case h.Is(Expiry.Name()):
		return gradeExpiry(h.Value, l), true
	case h.Is(ForwardCounter.Name()):
		return require(digits.MatchString(l.spaced()), "a number"), true
	case h.Is(PreviouslySentBy.Name()):
		// "address" is not defined, so those of mail and those of MM1 both serve.
		_, rest, counted := cutCount(h.Value)
		_, err := mms.ParseAddress(rest)
		return require(counted && (err == nil || looseOne.MatchString(lex(rest, mailSpecials).shape)), "a number, a comma and an address"), true
	case h.Is(PreviouslySentDate.Name()):
		_, rest, counted := cutCount(h.Value)
		d, _ := readDate(rest)
		return d.grade(counted && (d.isMail || d.isHTTP || d.isDay), "a number, a comma and a date"), true
	}
	return grade{}, false
}

func gradeWord(name, value string, l lexed, other string) grade {
	var allowed []string
	for _, w := range vocabulary(name) {
		allowed = append(allowed, w.text)
	}
	_, ok := lookUp(name, value)
	return require(ok && l.shape != "q", "one of "+strings.Join(allowed, ", ")+other)
}

// gradeAddresses only doubts a device address with no domain: RFC 822 forbids it, but 8.4.5, which may allow it, was not available.
func gradeAddresses(value string, l lexed, grammar *regexp.Regexp) grade {
	g := require(grammar.MatchString(l.shape), "a list of addresses, such as user@host")
	list := ParseAddresses(value)
	if g.fault != "" && looseList.MatchString(l.shape) &&
		slices.ContainsFunc(list, func(a Address) bool { return a.Domain == "" }) &&
		!slices.ContainsFunc(list, func(a Address) bool { return a.Domain == "" && !a.isDevice() }) {
		return grade{doubt: "has an address with no domain"}
	}
	return g
}

func gradeExpiry(value string, l lexed) grade {
	if digits.MatchString(l.spaced()) {
		return grade{}
	}
	d, _ := readDate(value)
	if d.isMail && !d.isHTTP {
		return grade{doubt: "is a date of mail, but not an HTTP date"}
	}
	return d.grade(d.isHTTP, "an HTTP date or a number of seconds")
}

func (d date) grade(met bool, what string) grade {
	if met && d.wrongWeekday {
		return grade{doubt: "names the wrong day of the week"}
	}
	return require(met, what)
}
