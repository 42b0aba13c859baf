package decode_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/support/testkit"
)

// The examples of the RFCs are frames and descriptions that we did not write.
func TestTheExamplesOfTheRFCsHaveNoFaults(t *testing.T) {
	example := regexp.MustCompile(`(?m)^MSRP \w+ (?:\d{3}|REPORT|AUTH).*\n(?:[\w-]+: .*\n)+-------\w+\$\n|^v=0\n(?:[a-z]=.*\n)+\n`)
	layout := regexp.MustCompile(`(?m)\\\n +|^ +`)
	found := 0
	for _, rfc := range []string{"rfc4975.txt", "rfc4976.txt"} {
		for _, text := range example.FindAllString(layout.ReplaceAllString(testkit.Read(t, testkit.Shared(t, "specs/rfc/"+rfc)), ""), -1) {
			f, err := decoder().Detect([]byte(text))
			testkit.Must(t, err)
			for _, p := range f.Message().Problems {
				if !p.Advisory {
					t.Errorf("%s: %s in\n%s", rfc, p.Found, strings.TrimSpace(text))
				}
			}
			found++
		}
	}
	if found < 20 {
		t.Errorf("only %d examples were found", found)
	}
}
