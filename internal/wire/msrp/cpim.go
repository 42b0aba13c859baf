package msrp

import (
	"slices"

	"github.com/mmspec/mmspec/internal/wire/mime"
)

// CPIM is the media type of the wrapper of RFC 3862.
const CPIM = "message/cpim"

// Wrap returns what goes before content with the given headers to make it a message/cpim.
func Wrap(from, to string, content []mime.Header) []byte {
	envelope := mime.Entity{Headers: []mime.Header{{Name: "From", Value: "<" + from + ">"}, {Name: "To", Value: "<" + to + ">"}}}
	return slices.Concat(envelope.Bytes(), mime.Entity{Headers: content}.Bytes())
}

// Unwrap reads the start of a message/cpim. The offset of the content counts from the start of data.
// The examples of RFC 5547 leave out the empty line between the two sets of headers, so that is read too.
func Unwrap(data []byte) (envelope []mime.Header, content mime.Entity) {
	outer, _ := mime.Parse(data)
	if outer.Get("Content-Type") != "" {
		return nil, outer
	}
	content, _ = mime.Parse(outer.Body)
	content.Offset += outer.Offset
	return outer.Headers, content
}
