package flow

import (
	"testing"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/payload"
	"github.com/mmspec/mmspec/internal/wire/wsp"
)

func TestAPartNestedInTheFormOfMailOnlyWarns(t *testing.T) {
	sent := payload.Of(wsp.TextPart("note.txt", "Hello"))
	for text, want := range map[string]rules.Outcome{"Hello": rules.Disputed, "Hullo": rules.Broken} {
		nested := payload.Of(wsp.NewPart(wsp.Type("multipart/mixed", wsp.Param{Name: "boundary", Value: "edge"}), "all", []byte("--edge\r\nContent-Type: text/plain\r\n\r\n"+text+"\r\n--edge--\r\n")))
		if r := Carries(&sent, &nested); r.Outcome != want {
			t.Errorf("%s: got %+v", text, r)
		}
	}
}
