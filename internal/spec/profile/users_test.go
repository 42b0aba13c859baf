package profile_test

import (
	"testing"

	"github.com/mmspec/mmspec/internal/spec/profile"
	"github.com/mmspec/mmspec/internal/wire/sip"
)

func TestAUserHasHerNumberInItsNationalForms(t *testing.T) {
	user := profile.User{Aliases: []sip.URI{{Scheme: "tel", Opaque: "+447700900123"}}}
	for address, want := range map[string]bool{
		"+447700900123/TYPE=PLMN": true, "00447700900123/TYPE=PLMN": true, "07700900123/TYPE=plmn": true, "7700900123": true,
		"07700900124/TYPE=PLMN": false, "+7700900123/TYPE=PLMN": false, "900123/TYPE=PLMN": false, "": false,
	} {
		if user.Has(address) != want {
			t.Errorf("%q: got %t", address, !want)
		}
	}
}
