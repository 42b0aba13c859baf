package mm1sipplug

import (
	"cmp"
	"strconv"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/trace/siptrace"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const savedSIP = decode.Protocol(siptrace.Protocol)

func decoders() []decode.Format {
	return []decode.Format{{Protocol: savedSIP, Title: "SIP", IsText: isSIP, Mend: mend, Decode: decodeSIP}}
}

func isSIP(data []byte) bool {
	_, err := sip.Parse(decode.StartLine(data))
	return err == nil
}

func mend(f *decode.File) {
	f.RestoreCRLF(func(head, body, restored []byte) bool {
		m, err := sip.Parse(head)
		if err != nil {
			return decode.IsText(body)
		}
		return decode.FitsLength(m.Get("Content-Length"), body, restored)
	})
}

func decodeSIP(b *decode.Builder, data []byte) {
	m, err := sip.Parse(data)
	if err != nil {
		b.Problem(0, err.Error())
		return
	}
	b.Type, b.StartLine = cmp.Or(m.Method, strconv.Itoa(m.Status)), m.StartLine()
	for _, h := range m.Headers {
		value := h.Value
		if one := (sip.Message{Headers: []sip.Header{h}}); h.Is("From") {
			if from, ok := one.Address("From"); ok {
				value = from.URI.String()
			}
		}
		b.Headers = append(b.Headers, decode.NewHeader(h.Name, value, h.Value))
	}
	for _, p := range m.Lint(false) {
		b.Report(p)
	}
	// The body is a slice of data, so its capacity tells where it starts.
	b.Body(m.Get("Content-Type"), m.Body, cap(data)-cap(m.Body))
}
