package wsp

import (
	"fmt"
	"strings"
)

// Root returns the root of a multipart.related body of type t: the part that
// the start parameter names, or the first when there is no such parameter.
func Root(t ContentType, parts []Part) (Part, bool) {
	start, named := t.Param("start")
	for _, p := range parts {
		if id, ok := p.ID(); !named || ok && id == bareID(start) {
			return p, true
		}
	}
	return Part{}, false
}

// checkRelated applies RFC 2387 3.1 and 3.2.
func (d *bodyDecoder) checkRelated(t ContentType, parts []Part, offset int) {
	const header = "Content-Type"
	media, typed := t.Param("type")
	d.check(KindRelatedType, header, offset, typed, "multipart.related has no type parameter")
	root, found := Root(t, parts)
	if start, named := t.Param("start"); named {
		d.check(KindRelatedStart, header, offset, found, fmt.Sprintf("start is %.80q, and no part has that Content-ID", start))
	}
	if typed && found {
		media, _, _ = strings.Cut(media, ";")
		d.check(KindRelatedRoot, header, root.Offset, mimeName(media) == mimeName(root.ContentType.Media),
			fmt.Sprintf("type is %.80q, and the root part is %.80q", media, root.ContentType.Media))
	}
}

// mimeName lets a WSP multipart type equal the MIME type that it stands for.
func mimeName(media string) string {
	media = strings.ToLower(strings.Trim(media, `" `))
	return strings.Replace(media, "application/vnd.wap.multipart.", "multipart/", 1)
}
