package content

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mime"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

// Shown lists the lines of Text that stand for a field. The entity's offsets count from the start of outer.
func Shown(e mime.Entity, outer fault.Field) []trace.Shown { return shownBody(e, outer, 0) }

// ShownBody is Shown for the body of a message.
func ShownBody(contentType string, body []byte, at fault.Field) []trace.Shown {
	return Shown(mime.New(contentType, body), at)
}

func shownBody(e mime.Entity, outer fault.Field, depth int) []trace.Shown {
	content, err := e.Content()
	at := e.ContentField().In(outer)
	switch t := e.Type(); {
	case len(e.Body) == 0:
		return nil
	case err != nil || depth > wsp.MaxDepth:
	case t.IsMultipart():
		if parts, _ := mime.Split(t.Param("boundary"), content); len(parts) > 0 {
			return shownParts(parts, at, depth)
		}
	case isPDU(t, content):
		return shownPDU(content, at, depth)
	}
	return []trace.Shown{trace.Show(at, strings.TrimSpace(body(e, depth)))}
}

func shownParts(parts []mime.Entity, at fault.Field, depth int) []trace.Shown {
	var all []trace.Shown
	for i, part := range parts {
		all = append(all, trace.Show(part.WholeField().In(at), fmt.Sprint("part ", i+1)))
		for _, h := range part.Headers {
			all = append(all, trace.Show(part.Field(h.Name).In(at), trace.Printable(h.Name+": "+h.Value)))
		}
		all = append(all, shownBody(part, at, depth+1)...)
	}
	return all
}

func shownPDU(data []byte, at fault.Field, depth int) []trace.Shown {
	p, checks := mms.Options{DetachedBody: true}.Decode(data)
	var all []trace.Shown
	for _, h := range p.Headers {
		all = append(all, trace.Show(h.Place().In(at), trace.Printable(h.String())))
	}
	all = append(all, shownWSPParts(p.Parts(), at, depth)...)
	if len(checks.Problems()) > 0 {
		all = append(all, trace.Show(at.Named("PDU"), dumpHeading))
	}
	return all
}

// shownWSPParts gives each header of a part all of that part's head, as the codec does not say where each one lies.
func shownWSPParts(parts []wsp.Part, at fault.Field, depth int) []trace.Shown {
	var all []trace.Shown
	for i, part := range parts {
		all = append(all, trace.Show(part.Field().In(at), fmt.Sprint("part ", i+1)))
		head := part.HeadField().Or(part.Field()).In(at)
		for _, h := range slices.Concat(wsp.Headers{{Name: "Content-Type", Value: part.ContentType.String()}}, part.Headers) {
			all = append(all, trace.Show(head.Named(h.Name), trace.Printable(h.Name+": "+h.Value)))
		}
		all = append(all, shownWSPParts(part.Parts, at, depth)...)
		if holdsPDU(part, depth) {
			all = append(all, shownPDU(part.Data, part.DataField().In(at), depth+1)...)
		}
	}
	return all
}
