package mm10

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/diameter"
)

// imsiRules judge the IMSI, which the wire shows only if a gateway gives it to the relay in an HTTP header.
func imsiRules() []rule {
	form := func(judge func(*Event, *diameter.AVP) result) check {
		return func(e *Event) result { return each(e.Dictionary.IMSI(), judge)(e) }
	}
	submitted := func(e *Event) bool {
		return whole(diameter.MPR)(e) && e.MM != nil && e.isOn(diameter.MM1Profile, diameter.MM1Address)
	}
	return slices.Concat(
		rules.When(submitted,
			one("4-1", "the MPR has no IMSI that the access network did not give", func(e *Event) result {
				a := e.Diameter.First(e.Dictionary.IMSI())
				switch {
				case givenIMSI(e) != "":
					return result{}
				case a != nil && e.Profile.MM10.IMSIHeader == "":
					return rules.Skip("the profile lacks mm10.imsi-header, so it is not known how the relay has learnt the IMSI")
				}
				return rules.Forbidden(e.Diameter.Field(e.Dictionary.IMSI())).Unless(a == nil, "%s", show(a))
			}),
			one("4.1.1-4", "the MPR has the IMSI that the access network gave", func(e *Event) result {
				a := e.Diameter.First(e.Dictionary.IMSI())
				if givenIMSI(e) == "" || a != nil && !rules.Worst(isIMSI(e, a), ends(e, a)).Holds() {
					return result{}
				}
				return rules.Changed(e.Diameter.Field(e.Dictionary.IMSI()), givenIMSI(e)).Unless(a.Value() == givenIMSI(e), "%s, for %s", show(a), givenIMSI(e))
			})),
		rules.When(whole(diameter.MPR),
			one("6.3.6-1", "the IMSI is written in digits", form(isIMSI)),
			one("6.3.6-2", "an IMSI of an odd length has no filler or, in TBCD, 1111", form(ends))),
	)
}

func givenIMSI(e *Event) string {
	if e.MM == nil || e.MM.Origin.HTTP == nil || e.Profile.MM10.IMSIHeader == "" {
		return ""
	}
	return e.MM.Origin.HTTP.Get(e.Profile.MM10.IMSIHeader)
}

// hasWrongFiller reports whether an IMSI is right but for one more character or nibble at its end.
func hasWrongFiller(e *Event, a *diameter.AVP) bool {
	given, text := givenIMSI(e), a.Value()
	if !a.Fits() && a.Known.Format == diameter.TBCD && len(a.Data) > 0 {
		mended := *a
		mended.Data = append(slices.Clone(a.Data[:len(a.Data)-1]), a.Data[len(a.Data)-1]|0xF0)
		text = mended.Value() + "?"
	}
	body := text[:max(0, len(text)-1)]
	return len(body)%2 == 1 && diameter.IsDigits(body) && (body == given || len(body) == maxDigits || !diameter.IsDigits(text) && !strings.HasPrefix(text, "0x"))
}

func isIMSI(e *Event, a *diameter.AVP) result {
	if hasWrongFiller(e, a) {
		return result{}
	}
	return rules.Malformed(a.Field()).Unless(diameter.IsDigits(a.Value()) && len(a.Value()) <= maxDigits, "%s", show(a))
}

func ends(e *Event, a *diameter.AVP) result {
	if hasWrongFiller(e, a) {
		return rules.Malformed(a.Field()).Breach("%s", show(a))
	}
	if len(a.Value())%2 == 0 || !diameter.IsDigits(a.Value()) {
		return result{}
	}
	return rules.OK()
}
