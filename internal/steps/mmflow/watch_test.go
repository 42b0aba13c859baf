package mmflow

import (
	"bytes"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/fault"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

func TestHasHeadersNamesTheKindAndTheBytes(t *testing.T) {
	data := mms.New(mms.SendReq, "T1", mms.V12, mms.To.Of(mms.Phone("+1")), mms.To.Of(mms.Phone("+2")), mms.Subject.Of("Hello")).Encode()
	pdu, _ := mms.Decode(data)
	for name, c := range map[string]struct {
		want  mms.Header
		kind  fault.Kind
		bytes string
	}{
		"a later header of the name": {mms.To.Of(mms.Phone("+2")), fault.None, ""},
		"rightly absent":             {mms.Removal("Cc"), fault.None, ""},
		"another value":              {mms.Subject.Of("Bye"), fault.Wrong, "Hello"},
		"wrongly there":              {mms.Removal("Subject"), fault.Forbidden, "Hello"},
		"not there":                  {mms.Priority.Of(mms.PriorityHigh), fault.Missing, ""},
	} {
		r := HasHeaders(pdu, []mms.Header{c.want})
		marked := data[r.Field.Span.From:r.Field.Span.To]
		if r.Kind != c.kind || !bytes.Contains(marked, []byte(c.bytes)) || r.Holds() != (c.kind == fault.None) {
			t.Errorf("%s: got %+v, which marks %q", name, r, marked)
		}
	}
}
