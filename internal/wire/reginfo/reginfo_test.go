package reginfo

import (
	"fmt"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

const sample = `<?xml version="1.0"?>
<r:reginfo xmlns:r="urn:ietf:params:xml:ns:reginfo" version="3" state="partial">
 <r:registration aor="sip:a@d.example" id="1" state="active">
  <r:contact id="1" state="terminated" event="expired"><r:uri>sip:old@192.0.2.1</r:uri></r:contact>
  <r:contact id="2" state="active" event="registered"><r:uri>
    sip:new@192.0.2.2
  </r:uri></r:contact>
 </r:registration>
 <r:registration aor="sip:b@d.example" id="2" state="active">
  <r:contact id="3" state="active" event="created"><r:uri>sip:b@192.0.2.3</r:uri></r:contact>
 </r:registration>
</r:reginfo>`

func TestOnlyTheActiveContactsOfOneAddressAreListed(t *testing.T) {
	d, err := Parse([]byte(sample))
	if got := fmt.Sprint(d.ActiveContacts(func(aor sip.URI) bool { return aor.User == "a" })); err != nil || got != "[sip:new@192.0.2.2]" || d.Version != 3 {
		t.Errorf("got %s in version %d, and %v", got, d.Version, err)
	}
}

func TestWhatIsNoDocumentIsRefused(t *testing.T) {
	for _, text := range []string{"", `<reginfo version="0" state="full"/>`, sample[:200], sample + string(make([]byte, MaxSize))} {
		if _, err := Parse([]byte(text)); err == nil {
			t.Errorf("%.60q was read", text)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		if d, err := Parse(data); err == nil && len(data) < 4096 {
			if again, err := Parse(d.Bytes()); err != nil || len(again.Registrations) != len(d.Registrations) {
				t.Errorf("%+v is read back as %+v: %v", d, again, err)
			}
		}
	})
}
