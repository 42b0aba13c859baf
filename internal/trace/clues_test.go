package trace

import (
	"testing"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

func TestTheOwnerIsThatOfTheLikeliestClue(t *testing.T) {
	ofParty := func(uri sip.URI) string { return map[string]string{"bob": "Bob's", "carol": "Carol's"}[uri.User] }
	ofID := func(id string) string { return map[string]string{"M1": "the MM's"}[id] }
	for _, c := range []struct {
		parties, ids []string
		idsFirst     bool
		want         string
	}{
		{[]string{"stranger@h", "carol@h", "bob@h"}, []string{"M1"}, false, "Carol's"},
		{[]string{"stranger@h"}, []string{"", "M2", "M1"}, false, "the MM's"},
		{[]string{"bob@h"}, []string{"M1"}, true, "the MM's"},
		{[]string{"bob@h"}, []string{"M2"}, true, "Bob's"},
		{[]string{"stranger@h"}, []string{"M2"}, false, ""},
	} {
		clues := Clues{IDsFirst: c.idsFirst}
		clues.AddParties(c.parties...)
		clues.AddIDs(c.ids...)
		if got := Owner(clues, ofParty, ofID); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
