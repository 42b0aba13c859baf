package push

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/mm1sip"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/sip"
	"github.com/mmspec/mmspec/internal/wire/sippush"
)

// formRules are those on SIP itself (6.1, 6.2), and on how the application tag is written (9.1.1).
func formRules() []rule {
	const (
		onlySIP = "all that it sends the HSP is SIP"
		name    = "its application tag is named +g.oma.pusheventapp"
		value   = "the tag's value is one quoted list"
		each    = "each identifier in the tag is visible ASCII without a comma or a quote"
		omna    = "it names mms.ua in the full or the short form of OMNA"
	)
	return slices.Concat(
		rules.When(func(e *Event) bool { return e.Kind == trace.Message && e.Protocol == siptrace.Protocol },
			rules.New("PUSH-6.1-1", onlySIP, isSIP),
			rules.New("PUSH-6.2-1", onlySIP, isSIP)),
		rules.When(func(e *Event) bool { return e.Is(sip.REGISTER) || e.StartsPush() },
			rules.New("PUSH-9.1.1-1", name, eachTag(tagName)),
			rules.New("PUSH-9.1.1-2", name, eachTag(tagName)),
			rules.New("PUSH-9.1.1-3", value, eachTag(tagValue)),
			rules.New("PUSH-9.1.1-4", value, eachTag(tagValue)),
			rules.New("PUSH-9.1.1-5", each, eachTag(tagIdentifiers)),
			rules.New("PUSH-9.1.1-6", each, eachTag(tagIdentifiers)),
			rules.New("PUSH-9.1.1-8", omna, namesMMS),
			rules.New("PUSH-9.1.1-9", omna, namesMMS)),
	)
}

// StartsPush reports whether the event is a MESSAGE, or an INVITE outside a dialog.
func (e *Event) StartsPush() bool {
	return e.Is(sip.MESSAGE) || e.Is(sip.INVITE) && e.SIP.Tag("To") == ""
}

func isSIP(e *Event) result {
	_, err := sip.Parse(e.Data)
	return rules.Malformed(e.Whole()).Unless(err == nil, "%d bytes that are %v", len(e.Data), err)
}

// wellFormedAlone judges a request outside any dialog (RFC 3261 8.1.1), or the response to one (8.2.6.2).
// A fault in the application tag is left to the rules of 9.1.1.
func wellFormedAlone(e *Event) result {
	problems := slices.DeleteFunc(e.SIP.Lint(e.IsStream()), e.isInAppTag)
	switch {
	case len(problems) > 0:
		return rules.NoneOf(problems, fault.Problem.Text)
	case e.Request != nil:
		return mm1sip.Echoes(e.Request.SIP, e.SIP)
	case e.SIP.Method == "":
		return rules.Lacks("the request that it answers")
	}
	return mm1sip.Originates(e.SIP, e.sameBranch(), e.SIP.Tag("To") != "")
}

// appTag ends at the next parameter or the next value of the header, unless that stands in quotes.
var appTag = regexp.MustCompile(`(?i);[^;,]*pusheventapp(?:"(?:\\.|[^"\\])*"?|[^;,])*`)

// isInAppTag reports whether a problem is in the form of a header that would be sound without its application tags.
func (e *Event) isInAppTag(p fault.Problem) bool {
	at := slices.IndexFunc(e.SIP.Headers, func(h sip.Header) bool { return h.Offset == p.Field.Span.From })
	if p.Kind != fault.Malformed || at < 0 {
		return false
	}
	h := e.SIP.Headers[at]
	untagged := appTag.ReplaceAllString(h.Value, "")
	return untagged != h.Value && sip.CheckValue(h.Name, untagged) == nil
}

// sameBranch returns the record of an earlier request of the SUT with the same method and branch, or 0.
func (e *Event) sameBranch() int {
	branch := e.SIP.Branch()
	earlier := e.Before(func(other *Event) bool {
		return other.FromSUT() && other.Is(e.SIP.Method) && other.SIP.Branch() == branch
	})
	if earlier == nil {
		return 0
	}
	return earlier.Seq
}

// tagsField returns the header that features reads.
func (e *Event) tagsField() fault.Field {
	if e.Is(sip.REGISTER) {
		return e.SIP.Field("Contact")
	}
	return e.SIP.Field("Accept-Contact")
}

// features returns the parameters of each Contact of a REGISTER, or of each Accept-Contact value of a push.
func (e *Event) features() (all []sip.Params) {
	if !e.Is(sip.REGISTER) {
		return sippush.Preferences(e.SIP)
	}
	for _, contact := range e.SIP.Addresses("Contact") {
		all = append(all, contact.Params)
	}
	return all
}

// eachTag checks the application tags of each value. It is no fault to have none.
func eachTag(check func(header fault.Field, tags sip.Params) result) func(*Event) result {
	return func(e *Event) result {
		r := rules.NotUsed("it names no application")
		for _, params := range e.features() {
			if tags := sippush.AppTags(params); len(tags) > 0 && r.Outcome != rules.Broken {
				r = check(e.tagsField(), tags)
			}
		}
		return r
	}
}

func tagName(header fault.Field, tags sip.Params) result {
	for _, tag := range tags {
		if !strings.EqualFold(tag.Name, sippush.AppTag) {
			return rules.Malformed(header).Breach("the name %q", tag.Name)
		}
		if tag.Value == "" {
			return rules.Malformed(header).Breach("%s with no value", tag.Name)
		}
	}
	return rules.OK()
}

// listIn returns what stands between the quotes of a tag's value.
func listIn(tag sip.Param) (string, bool) {
	list, opens := strings.CutPrefix(tag.Value, `"`)
	list, closes := strings.CutSuffix(list, `"`)
	return list, opens && closes && !strings.Contains(list, `"`)
}

func tagValue(header fault.Field, tags sip.Params) result {
	for _, tag := range tags {
		if list, quoted := listIn(tag); tag.Value != "" && (!quoted || slices.Contains(strings.Split(list, ","), "")) {
			return rules.Malformed(header).Breach("the value %s", tag.Value)
		}
	}
	if len(tags) > 1 {
		return rules.Forbidden(header).Doubt("the tag stands %d times in one value", len(tags))
	}
	return rules.OK()
}

// tagIdentifiers only notes a space around an identifier, since the spec's own examples have one.
func tagIdentifiers(header fault.Field, tags sip.Params) result {
	for _, name := range sippush.Applications(tags) {
		if !sippush.IsIdentifier(name) {
			return rules.Malformed(header).Breach("the identifier %q", name)
		}
	}
	if slices.ContainsFunc(tags, func(tag sip.Param) bool { return strings.ContainsAny(tag.Value, " \t") }) {
		return rules.Note("a space stands beside an identifier, as in the spec's examples but not in its grammar")
	}
	return rules.OK()
}

func namesMMS(e *Event) result {
	if _, found := sippush.Find(sippush.Applications(slices.Concat(e.features()...)), sippush.MMS); found {
		return rules.OK()
	}
	return rules.NotUsed("it does not name mms.ua")
}
