package rules

import (
	"testing"

	"github.com/mmspec/mmspec/internal/wire/fault"
)

func TestAFieldThatIsNotThereIsMissingUnlessItWasLostOnItsWay(t *testing.T) {
	present := fault.At("To", 3, 8)
	absent := fault.Absent("To")
	for _, c := range []struct {
		suspect Suspect
		want    fault.Kind
	}{
		{Wrong(present), fault.Wrong},
		{Wrong(absent), fault.Missing},
		{Malformed(absent), fault.Missing},
		{Misplaced(absent), fault.Missing},
		{Changed(absent, "bob"), fault.Changed},
	} {
		if got := c.suspect.Breach("found"); got.Kind != c.want || got.Field.Name != "To" {
			t.Errorf("got %+v, not %s", got, c.want)
		}
	}
}

func TestACheckThatHoldsCarriesNoFault(t *testing.T) {
	suspect := Wrong(fault.At("Expires", 0, 10)).Due("60")
	if got := suspect.Unless(true, "Expires: %d", 60); got != OK() {
		t.Errorf("got %+v", got)
	}
	if got := suspect.Unless(false, "Expires: %d", 6); got.Outcome != Broken || got.Expected != "60" || got.Found != "Expires: 6" {
		t.Errorf("got %+v", got)
	}
}

func TestSeveralProblemsGiveTheDataOfTheFirstAndTheTextOfEach(t *testing.T) {
	first := fault.New(fault.Malformed, fault.At("Via", 5, 9), 7, "a bad Via")
	got := NoneOf([]fault.Problem{first, fault.New(fault.Missing, fault.Absent("To"), 0, "no To")}, fault.Problem.Summary)
	if got.Outcome != Broken || got.Field != first.Field || got.Found != "a bad Via; no To" {
		t.Errorf("got %+v", got)
	}
	if got := NoneOf(nil, fault.Problem.Summary); got != OK() {
		t.Errorf("no problem gives %+v", got)
	}
}

func TestWhatWasFoundOutranksWhatCouldNotBeJudged(t *testing.T) {
	rising := []Result{{}, NotUsed("unused"), OK(), Skip("skipped"), Unclear("unclear"), Unexpected().Doubt("doubt"), Unexpected().Breach("breach")}
	for i := 1; i < len(rising); i++ {
		if Worst(rising[i-1], rising[i]) != rising[i] || Worst(rising[i], rising[i-1]) != rising[i] {
			t.Errorf("%+v does not outrank %+v", rising[i], rising[i-1])
		}
	}
}
