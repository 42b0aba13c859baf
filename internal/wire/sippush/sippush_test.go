package sippush

import (
	"slices"
	"testing"

	"github.com/mmspec/mmspec/internal/wire/sip"
)

func request(preferences ...string) *sip.Message {
	m := &sip.Message{Method: sip.MESSAGE}
	m.Add("Accept-Contact", preferences...)
	return m
}

func TestTargetsAreReadPastTheFaultsOfTheSpecsExamples(t *testing.T) {
	for value, want := range map[string][]string{
		`*;+g.oma.pusheventapp="a,b";require`:     {"a", "b"},
		`*;audio, * ; +G.OMA.PushEventApp = "a"`:  {"a"},
		`*; +g.oma.pusheventapp=" mms.ua”`:        {"mms.ua"},
		`+g.ims.app_ref="<urn:x>";pusheventapp=a`: {"a"},
		`*;methods="MESSAGE"`:                     nil,
	} {
		if got := Targets(request(value)); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", value, got, want)
		}
	}
}

func TestScoreFollowsRequireAndExplicit(t *testing.T) {
	has, other, silent := sip.Params{{Name: AppTag, Value: `"x-wap-application:MMS.ua"`}}, sip.Params{{Name: AppTag, Value: `"dm"`}}, sip.Params{}
	for flags, want := range map[string][3]bool{"": {true, true, true}, ";require": {true, false, true}, ";require;explicit": {true, false, false}} {
		var scores [3]int
		var got [3]bool
		for i, contact := range []sip.Params{has, other, silent} {
			scores[i], got[i] = Score(request(AcceptContact([]string{MMS})+flags), contact)
		}
		if got != want || scores[0] <= max(scores[1], scores[2]) {
			t.Errorf("%q: allowed %v with the scores %v, want %v", flags, got, scores, want)
		}
	}
}

func FuzzTargets(f *testing.F) {
	f.Add(`*;+g.oma.pusheventapp="a,b";require, *;x="\""`)
	f.Fuzz(func(t *testing.T, value string) {
		names := slices.DeleteFunc(Targets(request(value)), func(name string) bool { return !IsIdentifier(name) || slices.Contains([]byte(name), '\\') })
		if again := Targets(request(AcceptContact(names))); len(names) > 0 && !slices.Equal(again, names) {
			t.Errorf("%q is read back as %q", names, again)
		}
	})
}
