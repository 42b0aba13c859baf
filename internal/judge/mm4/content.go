package mm4

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mm4"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// contentRules judge the body of an MM4_forward.REQ.
func contentRules() []rule {
	return []rule{
		row("1.4-7", "the MM4_forward.REQ has Content-Type", has(contentType)),
		row("1.4-19", "the MM4_forward.REQ has each part of the MM unaltered", keepsContent),
		row("4-1", "one mail holds all parts of the MM", isWhole),
		row("4-2", "the mail is a MIME multipart", isMultipart),
		row("4-3", "the mail and each of its parts has a standard MIME type", hasStandardTypes),
		row("4-4", "the MM's information elements are header fields, not text in the body", elementsAreHeaders),
	}
}

func isFragment(e *event) bool {
	whole, _ := e.Mail.Content()
	return whole.Type().Media == "message/partial"
}

// unreadable says which other row keeps the mail's parts from being told apart, or returns the zero result.
func unreadable(e *event) result {
	switch {
	case !e.Mail.Has(contentType.Name()):
		return blocked("1.4-7", "%s", shown(e, contentType))
	case isFragment(e):
		return blocked("4-1", "%s", shown(e, contentType))
	}
	return result{}
}

func keepsContent(e *event) result {
	if e.MM == nil {
		return result{}
	}
	r := flow.Carries(e.MM.Content, e.Content)
	switch {
	case r.Outcome == rules.Met && hasStandardTypes(e).Outcome == rules.Met:
		return rules.Worst(r, flow.KeepsTypes(e.MM.Content, e.Content))
	case r.Outcome != rules.Broken:
		return r
	case !unreadable(e).Holds():
		return unreadable(e)
	case isMultipart(e).Outcome == rules.Broken:
		return blocked("4-2", "%s", r.Found)
	}
	return r
}

func isWhole(e *event) result {
	switch {
	case isFragment(e):
		return rules.Wrong(field(e, contentType)).Breach("%s", shown(e, contentType))
	case e.MM == nil || e.MM.Content == nil || len(e.MM.Content.Parts) < 2:
		return result{}
	case len(e.Content.Parts) >= len(e.MM.Content.Parts):
		return rules.OK()
	}
	for _, earlier := range e.MM.Routed {
		if slices.Equal(earlier.Envelope.To, e.Envelope.To) && !flow.Carries(earlier.Content, e.Content).Holds() {
			return rules.Changed(e.Content.Field(), "").Breach("some parts of the MM here, and others in record %d", earlier.Seq)
		}
	}
	return rules.Worst(unreadable(e), blocked("1.4-19", "%d of the MM's %d parts", len(e.Content.Parts), len(e.MM.Content.Parts)))
}

func isMultipart(e *event) result {
	if r := unreadable(e); !r.Holds() {
		return r
	}
	whole, problems := e.Mail.Content()
	switch t := whole.Type(); {
	case len(problems) > 0:
		return rules.Like(problems[0]).Breach("%s", problems[0].Text())
	case t.IsMultipart():
		return rules.OK()
	case t.Media == "application/multipart":
		return rules.Wrong(field(e, contentType)).Doubt("the type application/multipart, which 8.4.4 names but MIME does not have")
	case wsp.Type(t.Media).IsMultipart(), e.MM != nil && e.MM.Content != nil && len(e.MM.Content.Parts) > 1:
		return rules.Wrong(field(e, contentType)).Breach("%s", shown(e, contentType))
	}
	return rules.Wrong(field(e, contentType)).Doubt("%s: the MM's one part stands bare", shown(e, contentType))
}

// topLevel has the types of RFC 2046 and of later RFCs, and the private ones that it allows.
var topLevel = regexp.MustCompile(`^(?:text|image|audio|video|application|multipart|message|model|font|x-[^/]+)/`)

func hasStandardTypes(e *event) result {
	if !e.Mail.Has(contentType.Name()) {
		return unreadable(e)
	}
	whole, _ := e.Mail.Content()
	return labels(e, whole)
}

func labels(e *event, part mm4.Part) result {
	if h := (mm4.Header{Name: contentType.Name(), Value: part.Get(contentType.Name())}); h.Value != "" {
		label := e.Mail.InMail(part.Field(h.Name))
		if err := h.Check(); err != nil {
			return rules.Malformed(label).Breach("%v", err)
		}
		if !topLevel.MatchString(part.Type().Media) {
			return rules.Wrong(label).Breach("the type %q", part.Type().Media)
		}
	}
	results := []result{rules.OK()}
	for _, inner := range part.Parts {
		results = append(results, labels(e, inner))
	}
	return rules.Worst(results...)
}

var elementLine = regexp.MustCompile(`(?im)^(X-Mms-[\w-]+)[ \t]*:`)

// elementsAreHeaders lets the body repeat a header, and hold whatever the sender wrote.
func elementsAreHeaders(e *event) result {
	for _, match := range elementLine.FindAllSubmatchIndex(e.Mail.Body, -1) {
		name := string(e.Mail.Body[match[2]:match[3]])
		written := e.IsMail(mm4.ForwardReq) && e.MM != nil && e.MM.Content != nil &&
			slices.ContainsFunc(e.MM.Content.Parts, func(p wsp.Part) bool { return strings.Contains(p.Text(), name) })
		if !e.Mail.Has(name) && !written {
			return rules.Misplaced(fault.Line(name, e.Data, e.Mail.BodyOffset+match[0])).Breach("%s with %s in its body alone", e.Name(), name)
		}
	}
	return rules.OK()
}
