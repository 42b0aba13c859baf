package mm3plug

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/capture/decode"
	"github.com/mmspec/mmspec/internal/protocols/mm4plug"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/trace/mailtrace"
	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

const savedLetter decode.Protocol = "mm3"

func decoders() []decode.Format {
	return []decode.Format{{Protocol: savedLetter, IsText: isSaved, IsRecord: isRecord, Mend: mm4plug.MendMail, Decode: decodeLetter}}
}

func isSaved(data []byte) bool {
	m := mm4plug.ReadSaved(data)
	return m != nil && mm3.Is(m)
}

func isRecord(r *trace.Record) bool {
	m := mailtrace.Of(r)
	return r.Protocol == mailtrace.Protocol && (m == nil || !mm4plug.IsMM4(m) || mm3.Is(m))
}

// decodeLetter decodes a mail on MM3. What a report says of each recipient becomes a note.
func decodeLetter(b *decode.Builder, data []byte) {
	mm4plug.DecodeMail(b, data)
	m, err := mm4.Parse(data)
	if err != nil {
		return
	}
	report := mm3.ReadReport(m)
	if b.Type = "mail"; report == nil {
		return
	}
	b.Type = report.Kind.Name()
	for _, one := range report.Recipients {
		outcome := strings.TrimSpace(one.Outcome + " " + one.Status)
		b.Notes = append(b.Notes, decode.Clean(fmt.Sprintf("reports on <%s> for %s: %s", report.About(), cmp.Or(one.Original, one.Final), outcome)))
	}
	for _, problem := range report.Problems {
		problem.Offset = m.BodyOffset
		b.Report(problem)
	}
}
