package mm1plug

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/wire/httpmsg"
)

func isHTTP(data []byte) bool {
	_, err := httpmsg.Parse(decode.StartLine(data))
	return err == nil
}

func mendHTTP(f *decode.File) {
	f.RestoreCRLF(func(head, body, restored []byte) bool {
		m, err := httpmsg.Parse(slices.Concat(head, restored))
		switch {
		case err != nil:
			return decode.IsText(body)
		case m.IsChunked():
			return len(m.Problems) == 0
		}
		return decode.FitsLength(m.Get("Content-Length"), body, restored)
	})
}

func decodeHTTP(b *decode.Builder, data []byte) {
	m, err := httpmsg.Parse(data)
	if err != nil {
		b.Problem(0, err.Error())
		return
	}
	b.Type, b.StartLine = cmp.Or(m.Method, strconv.Itoa(m.Status)), m.StartLine()
	for _, h := range slices.Concat(m.Headers, m.Trailers) {
		b.Add(h.Name, h.Value)
	}
	for _, p := range m.Problems {
		b.Report(p)
	}
	if isEncoded(m) {
		b.Notes = append(b.Notes, "the body is left in its Content-Encoding")
		b.Body("", m.Body, m.BodyOffset)
		return
	}
	if b.CarryBody(m.Get("Content-Type"), m.Body) {
		return
	}
	b.Body(m.Get("Content-Type"), m.Body, m.BodyOffset)
}
