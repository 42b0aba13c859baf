package doctor

import (
	"fmt"
	"strings"

	"github.com/mmspec/mmspec/internal/protocols/plug"
	"github.com/mmspec/mmspec/internal/spec/catalog"
)

func probeID(i int) string { return fmt.Sprint("doctor-", i+1) }

// feature writes the probes as Gherkin. Each runs alone, so that all traffic is its own.
func feature(role catalog.Role, probes []plug.Probe) []byte {
	var b strings.Builder
	b.WriteString("@exclusive\nFeature: Doctor\n")
	for i, p := range probes {
		last := len(p.Steps) - 1
		fmt.Fprintf(&b, "@sut:%s @id:%s\nScenario: %s\n", role, probeID(i), p.What)
		for _, step := range p.Steps[:last] {
			fmt.Fprintf(&b, "When %s\n", step)
		}
		fmt.Fprintf(&b, "Then %s\n", p.Steps[last])
	}
	return []byte(b.String())
}
