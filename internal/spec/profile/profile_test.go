package profile_test

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/support/testkit"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

const sound = `version: 1
name: x
role: hsp
domain: mms.example
capabilities: [secured-link]
sut:
  sip: udp://127.0.0.1:5060
peers:
  relay:
    sip: udp://127.0.0.1:5070
users:
  pattern: user{n:2}
  msisdn: +1555{n:4}
  password: 0123
parameters:
  min-expires: 60s
`

func load(t *testing.T, text string) (*profile.Profile, error) {
	t.Helper()
	p, err := profile.Load(testkit.File(t, "p.yaml", text))
	if p != nil {
		p.Path = ""
	}
	return p, err
}

func TestAMistakeIsPlacedAndExplained(t *testing.T) {
	for _, c := range []struct{ old, with, want string }{
		{"  sip: udp://127.0.0.1:5060", "  spi: x", "p.yaml:7:3: sut.spi: unknown key; allowed here: sip, uri, "},
		{"role: hsp", "role: proxy", `p.yaml:3:7: role: "proxy" is not a role; allowed: ua, hsp, relay`},
		{"role: hsp\n", "", "p.yaml:1:1: role: missing; allowed: ua, hsp"},
		{"version: 1", "version: 2\nnew: key", "p.yaml:1:1: version: this mmspec reads version 1"},
		{"[secured-link]", "[tsl]", `p.yaml:5:16: capabilities[0]: "tsl" is not a capability; allowed: `},
		{"[secured-link]", "secured-link", "p.yaml:5:15: capabilities: expected a list"},
		{"[secured-link]", "[tls]", "p.yaml:5:1: capabilities: tls is declared, but"},
		{"[secured-link]", "[digest-aka]", "p.yaml:11:1: users.aka: missing"},
		{"udp://127.0.0.1:5060", "127.0.0.1:5060", "p.yaml:7:8: sut.sip: \"127.0.0.1:5060\" is not an address; allowed: udp://"},
		{":5060", ":70000", "p.yaml:7:8: sut.sip: "},
		{":5070", ":5060", "p.yaml:10:5: peers.relay.sip: this is the SUT's own address"},
		{"127.0.0.1:5070", "0.0.0.0:5070", "p.yaml:9:3: peers.relay.advertise: missing"},
		{"udp://127.0.0.1:5070", "tls://127.0.0.1:5070", "tls.certificate: missing"},
		{"60s", "soon", `p.yaml:16:16: parameters.min-expires: "soon" is not a time`},
		{"user{n:2}", "user", "p.yaml:12:3: users.pattern: \"user\" lacks {n}"},
		{"0123", "{env: MMSPEC_NO_SUCH_VARIABLE}", "p.yaml:14:3: users.password: the environment variable MMSPEC_NO_SUCH_VARIABLE is not set"},
		{"password: 0123", "password: x\n  aka: {k: hunter2, op: x}", "p.yaml:15:9: users.aka.k: expected 32 hexadecimal digits"},
		{"password: 0123", "password: x\n  invalid: user07", "users.invalid: user07 is also one of the valid users"},
		{"name: x", "name: x\nname: y", "p.yaml:3:1: this is not valid YAML"},
		{"name: x", "name: caf\xe9", "p.yaml:2: this is not UTF-8"},
		{"name: x", "hooks: {prompt: yes, command: x}", "p.yaml:2:1: hooks: give exactly one of"},
		{"name: x", "tls: {ca: none.pem}", "p.yaml:2:7: tls.ca: open "},
		{sound, "# nothing", "p.yaml:1:1: the file is empty"},
	} {
		_, err := load(t, strings.Replace(sound, c.old, c.with, 1))
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("with %q:\n got %v\nwant %s", c.with, err, c.want)
		}
	}
}

func TestOtherSpellingsGiveTheSameProfile(t *testing.T) {
	want, err := load(t, sound)
	testkit.Must(t, err)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sound)
	testkit.Must(t, err)
	for _, text := range []string{
		"\ufeff" + sound, utf16, "---\n" + sound,
		strings.ReplaceAll(sound, "\n", "\r\n"),
		strings.ReplaceAll(sound, "\n", "  \n"),
		strings.NewReplacer("hsp", "HSP", "udp", "UDP", "secured", "Secured").Replace(sound),
		strings.Replace(sound, "60s", "60", 1),
		strings.Replace(sound, "60s", "1 M", 1),
		strings.Replace(sound, "0123", `"0123"`, 1),
		strings.Replace(sound, ":5060", "", 1),
	} {
		if got, err := load(t, text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: %+v, %v", text, got, err)
		}
	}
	if want.Parameters.MinExpires != profile.Duration(time.Minute) {
		t.Errorf("min-expires is %v", want.Parameters.MinExpires)
	}
}

func TestUsers(t *testing.T) {
	t.Setenv("MMSPEC_TEST_SECRET", "from the environment")
	list := "list:\n    - {public: 'sip:+4917@ims.example', private: me@ims, msisdn: 0171}\n  password: {env: MMSPEC_TEST_SECRET}"
	for text, cases := range map[string]map[string]string{
		sound: {
			"sip:user07@mms.example": "sip:user07@mms.example user07 +15550007 0123",
			"tel:+1-555-0007":        "sip:user07@mms.example user07 +15550007 0123",
			"sip:user7@mms.example":  "", "sip:user00@mms.example": "", "sip:user07@other.example": "", "x": "",
		},
		strings.Split(sound, "pattern")[0] + list: {"tel:0171": "sip:+4917@ims.example me@ims 0171 from the environment"},
	} {
		p, err := load(t, text)
		testkit.Must(t, err)
		for identity, want := range cases {
			uri, _ := sip.ParseURI(identity)
			u, _ := p.FindUser(uri)
			if got := strings.TrimSpace(fmt.Sprintln(u.Public, u.Private, u.MSISDN, u.Password)); got != want {
				t.Errorf("%s is %q, want %q", identity, got, want)
			}
		}
	}
}

func TestTheReferenceProfilesLoad(t *testing.T) {
	paths, err := filepath.Glob(testkit.Shared(t, "peers/*.profile.yaml"))
	if err != nil || len(paths) == 0 {
		t.Fatal(paths, err)
	}
	for _, path := range paths {
		if _, err := profile.Load(path); err != nil {
			t.Error(err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sound))
	f.Add([]byte("a: &a [*a]\nusers: {list: [{public: !!str x, aka: {k: 1}}]}"))
	f.Fuzz(func(t *testing.T, text []byte) {
		if _, err := profile.Parse("p.yaml", text); err != nil && !strings.HasPrefix(err.Error(), "p.yaml:") {
			t.Fatalf("the error does not name the file: %v", err)
		}
	})
}

// To YAML, these are numbers.
func TestAPhoneNumberNeedsNoQuotes(t *testing.T) {
	for _, number := range []string{"+15550100", "015550100", "0049171", "+4900"} {
		before, _, _ := strings.Cut(sound, "users:")
		p, err := load(t, before+"users:\n  list: [{public: alice, msisdn: "+number+"}]\n  password: a\n")
		if testkit.Must(t, err); p.User(0).MSISDN != number {
			t.Errorf("%s is read as %s", number, p.User(0).MSISDN)
		}
	}
}
