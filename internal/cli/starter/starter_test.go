package starter

import (
	"regexp"
	"strings"
	"testing"

	"github.com/mmspec/mmspec/internal/spec/catalog"
	"github.com/mmspec/mmspec/internal/spec/profile"
)

func TestEachRoleHasAProfileThatLoadsAlsoWithAllItsOptions(t *testing.T) {
	option := regexp.MustCompile(`(?m)^#([a-z]|  )`)
	for _, role := range catalog.Roles() {
		for _, overHTTP := range []bool{false, role == catalog.UA || role == catalog.Relay} {
			text, err := Profile(role, overHTTP, nil)
			if err != nil {
				t.Fatalf("%s: %v", role, err)
			}
			p, err := profile.Parse(string(role), option.ReplaceAll(text, []byte("$1")))
			if err != nil || p.Role != role || p.Has(catalog.MM1HTTP) != overHTTP || p.Timeouts.Scale != 2 {
				t.Errorf("%s, over HTTP %t: %v", role, overHTTP, err)
			}
		}
	}
}

func TestSettingsChangeTheValueAndKeepItsComment(t *testing.T) {
	text, err := Profile(catalog.HSP, false, []string{"users.password=a #1", "users.password=0x: #2", "capabilities=[secured-link]", "users.pattern=+1555{n}"})
	if err != nil {
		t.Fatal(err)
	}
	p, err := profile.Parse("p", text)
	if err != nil || p.Users.Password.Value != "0x: #2" || !p.Has(catalog.SecuredLink) || p.Users.Pattern != "+1555{n}" ||
		!strings.Contains(string(text), `#2" # or {env: VARIABLE}`) {
		t.Errorf("%v\n%s", err, text)
	}
	for setting, want := range map[string]string{
		"sut.sip":      "expected KEY=VALUE",
		"sut=x":        "allowed: version, name, role, domain, capabilities, sut.sip,",
		"sut.http=x":   "no such value",
		"sut.sip=5060": `sut.sip: "5060" is not an address`,
	} {
		if _, err := Profile(catalog.HSP, false, []string{setting}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %q", setting, err, want)
		}
	}
}
