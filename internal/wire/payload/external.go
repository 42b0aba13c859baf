package payload

import (
	"cmp"
	"regexp"
	"time"

	"github.com/mmspec/mmspec/internal/wire/mime"
)

// ExternalType is the media type of a reference to content.
const ExternalType = "message/external-body"

// DateLayout is the form of a date in SIP and HTTP. The time must be in UTC.
const DateLayout = "Mon, 02 Jan 2006 15:04:05 GMT"

// External returns a part that refers to content of the given type (RFC 4483).
func External(url, contentType, id string, until time.Time) mime.Entity {
	t := mime.Type{Media: ExternalType, Params: []mime.Header{
		{Name: "access-type", Value: "URL"}, {Name: "URL", Value: url}, {Name: "expiration", Value: until.UTC().Format(DateLayout)},
	}}
	contentID := mime.Header{Name: "Content-ID", Value: "<" + id + ">"}
	inner := mime.New(contentType, nil, contentID, mime.Header{Name: "Content-Disposition", Value: "render"})
	return mime.New(t.String(), inner.Bytes(), contentID)
}

var httpURL = regexp.MustCompile(`(?i)https?://[^\s"<>]+`)

// Reference returns the URL that the other part refers to, and whether that part is a reference at all.
// The spec gives the part no form, so the URL may also stand in its body, and a wrong media type is seen through.
func (p Payload) Reference() (url string, isReference bool) {
	if p.Content == nil {
		return "", false
	}
	t := p.Content.Type()
	if t.Media != ExternalType && t.Param("access-type") == "" {
		return "", false
	}
	if url = cmp.Or(t.Param("url"), t.Param("uri")); url == "" {
		url = string(httpURL.Find(p.Content.Body))
	}
	return url, true
}

// ContentIDs returns the ids of the other part: its own and, for a reference, that in its inner headers.
func (p Payload) ContentIDs() []string {
	if p.Content == nil {
		return nil
	}
	ids := []string{p.Content.ID()}
	if _, isReference := p.Reference(); isReference {
		inner, _ := mime.Parse(p.Content.Body)
		ids = append(ids, inner.ID())
	}
	return ids
}
