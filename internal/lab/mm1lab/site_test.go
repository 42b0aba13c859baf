package mm1lab_test

import (
	"errors"
	"net/url"
	"testing"

	"github.com/mmspec/mmspec/internal/lab"
	"github.com/mmspec/mmspec/internal/lab/mm1lab"
	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/testkit"
)

func TestAURLLeadsOnlyToTheRelaysHosts(t *testing.T) {
	p, err := profile.Parse("relay.yaml", []byte(`
version: 1
role: relay
domain: mms.example
sut: {http: "http://127.0.0.1:8002/mms"}
peers: {smsc: {smpp: "tcp://127.0.0.2:2775"}}
users: {pattern: "user{n}", msisdn: "+1555{n:7}"}
names: {mmsc.example: 127.0.0.1, other.example: 127.0.0.3}`))
	testkit.Must(t, err)
	for text, want := range map[string]string{
		"http://127.0.0.1:9000/x":           "tcp://127.0.0.1:9000",
		"https://MMSC.example/x":            "tls://127.0.0.1:443",
		"http://other.example/x":            "",
		"http://127.0.0.2/x":                "",
		"http://127.0.0.1@unknown.example/": "",
	} {
		u, err := url.Parse(text)
		testkit.Must(t, err)
		addr, err := mm1lab.ResolveURL(lab.Site{Profile: p})(u)
		if lack := new(lab.LackError); want == "" && !errors.As(err, &lack) || want != "" && addr.String() != want {
			t.Errorf("%s leads to %s with the error %v", text, addr, err)
		}
	}
}
