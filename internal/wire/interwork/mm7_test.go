package interwork

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func TestALonePartKeepsItsNamesOnMM7(t *testing.T) {
	for _, name := range []string{"note.txt", "50% off.txt"} {
		sent, request := wsp.TextPart(name, "Hello"), mm7.New(mm7.DeliverReq, mm7.Edition{}, "T1")
		MM{Headers: &mms.PDU{}, Content: payload.Of(sent)}.IntoMM7(request)
		body := request.Encode()
		read := mm7.Read(body.Get("Content-Type"), body.Body)
		if at := slices.IndexFunc(read.Checks, func(c mm7.Check) bool { return c.Kind == mm7.KindAttachment }); at < 0 || read.Checks[at].Problem != nil {
			t.Errorf("%s: Content does not refer to the attachment:\n%s", name, body.Body)
		}
		for _, header := range []string{wsp.ContentID, wsp.ContentLocation} {
			want, _ := sent.Headers.Get(header)
			if got, _ := FromMM7(read).Content.Parts[0].Headers.Get(header); got != want || got == "" {
				t.Errorf("%s: %q, want %q", header, got, want)
			}
		}
	}
}
