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
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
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
// Its field is one of the content that has arrived.
func Carries(sent, got *payload.Content) rules.Result {
	switch {
	case sent == nil:
		return rules.Result{}
	case got == nil:
		return rules.Changed(got.Field(), "").Breach("no content")
	}
	var faults []fault.Problem
	var doubt rules.Result
	for i, want := range sent.Parts {
		same := func(p wsp.Part) bool { return sameData(want, p) }
		if slices.ContainsFunc(got.Parts, same) {
			continue
		}
		if slices.ContainsFunc(nestedAsMail(got), same) {
			doubt = rules.Changed(got.Field(), "").Doubt("part %d (%s) is within a multipart in the form of mail, which a UA need not read", i+1, want.ContentType.Media)
			continue
		}
		field := fault.Absent("part")
		found := "is missing"
		if at := slices.IndexFunc(got.Parts, func(p wsp.Part) bool { return strings.HasPrefix(p.ContentType.Media, want.ContentType.Media) }); at >= 0 {
			field = got.PartField(at)
			found = "has " + rules.SameContent(field, want.Data, got.Parts[at].Data).Found
		}
		faults = append(faults, fault.New(fault.Changed, field, 0, "part %d (%s) %s", i+1, want.ContentType.Media, found))
	}
	if len(faults) == 0 && doubt.Found != "" {
		return doubt
	}
	return rules.NoneOf(faults, fault.Problem.Summary)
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
			met = rules.Malformed(got.PartField(at)).Doubt("part %d has the media type %q, with its parameters inside the text", i+1, part.ContentType.Media)
			part.ContentType = inText
		}
		label := part.ContentType
		_, hadCharset := want.ContentType.Param("charset")
		_, hasCharset := label.Param("charset")
		garbled := hadCharset && !isASCII(want.Data) && (!hasCharset || bytes.Equal(want.Data, part.Data) && part.Text() != want.Text())
		if !label.Is(want.ContentType.Media) || garbled {
			return rules.Changed(got.PartField(at), want.ContentType.String()).Breach("part %d was sent as %s, and has arrived as %s", i+1, want.ContentType, label)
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

// Showing returns the first place at which a recipient's UA can read a user's number or identity in the event,
// in words and as a field. The words are "" if there is none.
func (e *Event) Showing(user profile.User) (string, fault.Field) {
	var forms []string
	if digits := strings.TrimPrefix(user.MSISDN, "+"); digits != "" {
		// The last nine digits are enough, as the number may be in its national form.
		forms = append(forms, regexp.QuoteMeta(digits[max(0, len(digits)-9):])+`(\D|$)`)
	}
	if user.Public.User != "" {
		forms = append(forms, `(^|[^\w.])`+regexp.QuoteMeta(user.Public.User+"@"+user.Public.Host))
	}
	if len(forms) == 0 {
		return "", fault.Field{}
	}
	named := regexp.MustCompile(`(?i)` + strings.Join(forms, "|"))
	for _, h := range e.headers() {
		if named.MatchString(h.text) {
			return h.text, h.field
		}
	}
	if at := named.FindIndex(e.Data); at != nil {
		return "its content", fault.At("content", at[0], at[1])
	}
	if e.Content != nil {
		if at := slices.IndexFunc(e.Content.Parts, func(p wsp.Part) bool { return named.MatchString(p.Text()) }); at >= 0 {
			return "its content", e.Content.PartField(at)
		}
	}
	return "", fault.Field{}
}

// PDUShowing is Showing for the headers of the PDU alone.
func (e *Event) PDUShowing(user profile.User) (string, fault.Field) {
	headers := Event{Record: &trace.Record{}, PDU: e.PDU, pduAt: e.pduAt}
	return headers.Showing(user)
}

type decodedHeader struct {
	text  string
	field fault.Field
}

// headers returns those of every layer.
func (e *Event) headers() []decodedHeader {
	var all []decodedHeader
	if e.PDU != nil {
		for _, h := range e.PDU.Headers {
			all = append(all, decodedHeader{h.String(), e.InPDU(h.Place())})
		}
	}
	switch {
	case e.SIP != nil:
		for _, h := range e.SIP.Headers {
			all = append(all, decodedHeader{"the SIP header " + h.Name + ": " + h.Value, fault.At(h.Name, h.Offset, h.End)})
		}
	case e.HTTP != nil:
		for _, h := range e.HTTP.Headers {
			all = append(all, decodedHeader{"the HTTP header " + h.Name + ": " + h.Value, fault.At(h.Name, h.Offset, h.End)})
		}
	case e.Mail != nil:
		for _, h := range e.Mail.Headers {
			all = append(all, decodedHeader{h.Name + ": " + h.Text(), h.Field()})
		}
	}
	return append(all, decodedHeader{"the envelope's sender " + e.Envelope.From, e.Envelope.SenderField()})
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
