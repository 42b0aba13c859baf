package flow

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// ClockSkew is how far the SUT's clock may be from ours. A wrong time zone is always further off.
const ClockSkew = 10 * time.Minute

// Near reports whether a date is one of the given times, as far as two clocks agree.
func Near(date time.Time, times ...time.Time) bool {
	return slices.ContainsFunc(times, func(t time.Time) bool { return date.Sub(t).Abs() <= ClockSkew })
}

// sameData lets text change its line ends, as mail may make it, and its character set.
func sameData(want, got wsp.Part) bool {
	if bytes.Equal(want.Data, got.Data) {
		return true
	}
	plain := func(p wsp.Part) string { return strings.TrimRight(strings.ReplaceAll(p.Text(), "\r\n", "\n"), "\n") }
	isText := strings.HasPrefix(want.ContentType.Media, "text/") || want.ContentType.Is("application/smil")
	return isText && plain(want) == plain(got)
}

// Carries is OK if each part that was sent has arrived with its bytes, in any order and beside any others.
func Carries(sent, got *payload.Content) rules.Result {
	switch {
	case sent == nil:
		return rules.Result{}
	case got == nil:
		return rules.Breach("no content")
	}
	var faults []string
	var doubt rules.Result
	for i, want := range sent.Parts {
		same := func(p wsp.Part) bool { return sameData(want, p) }
		if slices.ContainsFunc(got.Parts, same) {
			continue
		}
		if slices.ContainsFunc(nestedAsMail(got), same) {
			doubt = rules.Doubt("part %d (%s) is within a multipart in the form of mail, which a UA need not read", i+1, want.ContentType.Media)
			continue
		}
		fault := "is missing"
		if at := slices.IndexFunc(got.Parts, func(p wsp.Part) bool { return strings.HasPrefix(p.ContentType.Media, want.ContentType.Media) }); at >= 0 {
			fault = "has " + rules.SameBytes(want.Data, got.Parts[at].Data).Got
		}
		faults = append(faults, fmt.Sprintf("part %d (%s) %s", i+1, want.ContentType.Media, fault))
	}
	if len(faults) == 0 && doubt.Got != "" {
		return doubt
	}
	return rules.Require(len(faults) == 0, "%s", strings.Join(faults, "; "))
}

// nestedAsMail returns the parts of each textual multipart that a relay has passed on as one part.
func nestedAsMail(c *payload.Content) []wsp.Part {
	var parts []wsp.Part
	for _, p := range c.Parts {
		if t := payload.MIMEType(p.ContentType); t.IsMultipart() {
			parts = append(parts, payload.InEntity(mime.New(t.String(), p.Data)).Parts...)
		}
	}
	return parts
}

// KeepsTypes is OK if each part that has arrived with its bytes is still labelled so that it reads the same.
func KeepsTypes(sent, got *payload.Content) rules.Result {
	var r rules.Result
	if sent == nil || got == nil {
		return r
	}
	for i, want := range sent.Parts {
		at := slices.IndexFunc(got.Parts, func(p wsp.Part) bool { return sameData(want, p) })
		if at < 0 {
			continue
		}
		part, met := got.Parts[at], rules.OK()
		if inText, err := wsp.ParseContentType(part.ContentType.Media); err == nil && len(inText.Params) > 0 {
			met = rules.Doubt("part %d has the media type %q, with its parameters inside the text", i+1, part.ContentType.Media)
			part.ContentType = inText
		}
		label := part.ContentType
		_, hadCharset := want.ContentType.Param("charset")
		_, hasCharset := label.Param("charset")
		garbled := hadCharset && !isASCII(want.Data) && (!hasCharset || bytes.Equal(want.Data, part.Data) && part.Text() != want.Text())
		if !label.Is(want.ContentType.Media) || garbled {
			return rules.Breach("part %d was sent as %s, and has arrived as %s", i+1, want.ContentType, label)
		}
		if r.Holds() {
			r = met
		}
	}
	return r
}

func isASCII(data []byte) bool {
	return !slices.ContainsFunc(data, func(b byte) bool { return b > 0x7F })
}

// Shows returns the first place at which a recipient's UA can read a user's number or identity in the event, or "".
func (e *Event) Shows(user profile.User) string {
	var forms []string
	if digits := strings.TrimPrefix(user.MSISDN, "+"); digits != "" {
		// The last nine digits are enough, as the number may be in its national form.
		forms = append(forms, regexp.QuoteMeta(digits[max(0, len(digits)-9):])+`(\D|$)`)
	}
	if user.Public.User != "" {
		forms = append(forms, `(^|[^\w.])`+regexp.QuoteMeta(user.Public.User+"@"+user.Public.Host))
	}
	if len(forms) == 0 {
		return ""
	}
	named := regexp.MustCompile(`(?i)` + strings.Join(forms, "|"))
	for _, place := range e.texts() {
		if named.MatchString(place) {
			return place
		}
	}
	if named.Match(e.Data) || e.Content != nil && slices.ContainsFunc(e.Content.Parts, func(p wsp.Part) bool { return named.MatchString(p.Text()) }) {
		return "its content"
	}
	return ""
}

// texts returns the headers of every layer, decoded.
func (e *Event) texts() []string {
	var texts []string
	if e.PDU != nil {
		for _, h := range e.PDU.Headers {
			texts = append(texts, h.String())
		}
	}
	switch {
	case e.SIP != nil:
		for _, h := range e.SIP.Headers {
			texts = append(texts, "the SIP header "+h.Name+": "+h.Value)
		}
	case e.HTTP != nil:
		for _, h := range e.HTTP.Headers {
			texts = append(texts, "the HTTP header "+h.Name+": "+h.Value)
		}
	case e.Mail != nil:
		for _, h := range e.Mail.Headers {
			texts = append(texts, h.Name+": "+h.Text())
		}
	}
	return append(texts, "the envelope's sender "+e.Envelope.From)
}

// Describe returns a PDU's header for a finding, or says that there is none.
func Describe(pdu *mms.PDU, field mms.Field) string {
	h, found := pdu.Find(field.String())
	if raw, unreadable := h.Value.(mms.Raw); unreadable {
		return fmt.Sprintf("%s with the malformed value %q", field, []byte(raw))
	} else if found {
		return h.String()
	}
	return "no " + field.String()
}
