package decode

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/wire/mm3"
	"github.com/mmspec/mmspec/internal/wire/mm4"
)

// letter decodes a mail on MM3. What a report says of each recipient becomes a note.
func (b *builder) letter(data []byte) {
	b.mail(data)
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
		b.Notes = append(b.Notes, clean(fmt.Sprintf("reports on <%s> for %s: %s", report.About(), cmp.Or(one.Original, one.Final), outcome)))
	}
	for _, problem := range report.Problems {
		b.problem(m.BodyOffset, problem)
	}
	for _, doubt := range report.Doubts {
		b.advise(m.BodyOffset, doubt)
	}
}
