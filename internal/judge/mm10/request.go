package mm10

import (
	"slices"
	"strings"
	"time"

	"github.com/mmspec/mmspec/internal/judge/flow"
	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// requestRules judge the form of an MPR (4.1.1, 5.5, 6.1.1 and 6.3).
func requestRules() []rule {
	flag := func(bit diameter.Flags) check {
		return func(e *Event) result {
			return rules.Wrong(diameter.FlagsField()).Unless(e.Diameter.Flags&bit != 0, "the flags %s", e.Diameter.Flags)
		}
	}
	return rules.When(whole(diameter.MPR),
		one("4.1.1-1", "the MPR has the command code of Message-Process", func(e *Event) result {
			return rules.Wrong(diameter.CommandField()).Unless(e.Diameter.Command == e.Dictionary.Command, "%d, for %d", e.Diameter.Command, e.Dictionary.Command)
		}),
		one("6.1.1-1", "the MPR has the R flag", flag(diameter.Request)),
		one("6.1.1-2", "the MPR has the P flag", flag(diameter.Proxiable)),
		one("6.1.1-3", "the MPR starts with its one Session-Id", startsWithSession),
		one("5-15", "the MPR has a Session-Id of its own", func(e *Event) result {
			if e.Lacks(trace.Context) {
				return rules.Lacks("the earlier requests")
			}
			return rules.Wrong(e.Diameter.Field(diameter.SessionID)).Unless(!e.reused, "%s, as in an earlier MPR", show(e.Diameter.First(diameter.SessionID)))
		}),
		one("6.1.1-5", "the MPR has one Origin-Host, the relay's", func(e *Event) result { return namesSUT(e, diameter.OriginHost, e.Profile.SUT.OriginHost) }),
		one("6.1.1-6", "the MPR has one Origin-Realm, the relay's", func(e *Event) result { return namesSUT(e, diameter.OriginRealm, e.Profile.SUT.OriginRealm) }),
		one("5.5-2", "the MPR has one Destination-Host", once(diameter.DestinationHost)),
		one("5.5-3", "the MPR has one Destination-Realm", once(diameter.DestinationRealm)),
		one("5.5-1", "the MPR is addressed to the MSCF", addressedToMSCF),
		one("6.1.1-7", "the MPR has one Event-Timestamp", timestamped),
		one("4.1.1-2", "the MPR has one Trigger-Event", once(diameter.TriggerEvent)),
		one("6.3.5-1", "Trigger-Event is from 0 to 4", each(diameter.TriggerEvent, valid)),
		one("4.1.1-3", "the MPR has one Served-User-Identity", once(diameter.ServedUser)),
		one("6.3.1-1", "Served-User-Identity names one party", each(diameter.ServedUser, func(_ *Event, a *diameter.AVP) result {
			members := []diameter.Name{diameter.MSISDN, diameter.VASPID, diameter.VASID}
			return rules.Worst(grouped(a, members...), rules.Malformed(a.Field()).Unless(len(a.Members) > 0, "a group with no member"))
		})),
		one("6.3.2-1", "the MSISDN is an international number in TBCD", each(diameter.MSISDN, international)),
		one("4.1.1-7", "the MPR has one Originating-Interface", once(diameter.Interface)),
		one("6.1.1-8", "no conditional AVP is in the MPR twice", func(e *Event) result {
			return atMostOne(e.Diameter.AVPs, append(diameter.Wishes(), e.Dictionary.IMSI(), diameter.SenderAddress, diameter.ServiceKey)...)
		}),
		one("6.3.8-1", "each Initial-Recipient-Address has one Sequence-Number and one Recipient-Address", each(diameter.InitialRecipient, func(e *Event, a *diameter.AVP) result {
			return rules.Worst(grouped(a, diameter.SequenceNumber, diameter.RecipientAddress), exactlyOne(a.Members, diameter.RecipientAddress), numbered(e, a))
		})),
		one("6.3.10-3", "no two recipients have the same Sequence-Number", func(e *Event) result {
			if second := repeated(e.Diameter.Deep().All(diameter.SequenceNumber)); second != nil {
				return rules.Wrong(second.Field()).Breach("%s twice", show(second))
			}
			return rules.OK()
		}),
		one("6.3.17-1", "any Service-Key is UTF-8", each(diameter.ServiceKey, valid)),
	)
}

func startsWithSession(e *Event) result {
	if r := once(diameter.SessionID)(e); !r.Holds() {
		return r
	}
	return rules.Misplaced(e.Diameter.Field(diameter.SessionID)).Unless(e.Diameter.AVPs[0].Name() == diameter.SessionID, "%s first", e.Diameter.AVPs[0].Name())
}

// namesSUT compares with what the profile declares, if it does. An error may come from an agent on the way.
func namesSUT(e *Event, name diameter.Name, declared string) result {
	if r := once(name)(e); !r.Holds() || declared == "" || isError(e) {
		return r
	}
	return rules.Wrong(e.Diameter.Field(name)).Due(declared).Unless(strings.EqualFold(e.Diameter.Get(name), declared), "%s, for %s", show(e.Diameter.First(name)), declared)
}

func addressedToMSCF(e *Event) (r result) {
	if e.Profile.Implied {
		return rules.Lacks("a profile that names the MSCF")
	}
	host, realm := e.Profile.DiameterName(e.Profile.MM10Peer())
	for i, name := range []diameter.Name{diameter.DestinationHost, diameter.DestinationRealm} {
		if want := []string{host, realm}[i]; e.Diameter.Has(name) {
			r = rules.Worst(r, rules.Wrong(e.Diameter.Field(name)).Due(want).Unless(strings.EqualFold(e.Diameter.Get(name), want), "%s, for %s", show(e.Diameter.First(name)), want))
		}
	}
	return r
}

// timestamped does not know which event is meant, so any time in the life of the MM will do.
func timestamped(e *Event) result {
	stamp := e.Diameter.First(diameter.EventTimestamp)
	at, fits := stamp.Time()
	if r := rules.Worst(once(diameter.EventTimestamp)(e), rules.Malformed(e.Diameter.Field(diameter.EventTimestamp)).Unless(fits, "%s", show(stamp))); !r.Holds() || e.MM == nil {
		return r
	}
	if at.After(e.At.Add(flow.ClockSkew)) || at.Before(slices.MinFunc(e.MM.Times(), time.Time.Compare).Add(-flow.ClockSkew)) {
		return rules.Wrong(stamp.Field()).Doubt("%s, in an MPR of %s", show(stamp), mms.TimestampOf(e.At))
	}
	return rules.OK()
}

// grouped is OK for a group that has none of the members twice.
func grouped(a *diameter.AVP, members ...diameter.Name) result {
	return rules.Worst(rules.Malformed(a.Field()).Unless(a.Fits(), "%s, which is no group", show(a)), atMostOne(a.Members, members...))
}

// numbered doubts a group with no Sequence-Number, which only the published grammar demands.
func numbered(e *Event, a *diameter.AVP) result {
	if !a.Members.Has(diameter.SequenceNumber) && !e.Dictionary.Draft {
		return rules.Missing(string(diameter.SequenceNumber)).Doubt("a group with no Sequence-Number")
	}
	return rules.OK()
}

// repeated returns the first AVP that has the value of an earlier one, or nil.
func repeated(all diameter.AVPs) *diameter.AVP {
	seen := map[string]bool{}
	for _, a := range all {
		if seen[a.Value()] {
			return a
		}
		seen[a.Value()] = true
	}
	return nil
}

// maxDigits is the length of the longest number (E.164) and of the longest IMSI (TS 23.003).
const maxDigits = 15

// international knows a type-of-number octet and a national number only by the parties to the MM.
func international(e *Event, a *diameter.AVP) result {
	digits := a.Value()
	if !a.Fits() || len(digits) > maxDigits || digits[0] == '0' {
		return rules.Malformed(a.Field()).Breach("MSISDN: 0x%x", a.Data)
	}
	for _, user := range parties(e) {
		number, known := strings.CutPrefix(user.MSISDN, "+")
		if known && digits != number && (strings.HasSuffix(digits, number) || user.Has(digits) || string(a.Data) == number) {
			return rules.Wrong(a.Field()).Due(number).Breach("MSISDN: 0x%x, which reads as %s, for %s", a.Data, digits, number)
		}
	}
	if a.Code != a.Known.Code {
		return rules.Wrong(a.Field()).Doubt("an MSISDN with the code %d, for %d; see mm10.draft", a.Code, a.Known.Code)
	}
	return rules.OK()
}

func typed(_ *Event, a *diameter.AVP) result {
	r := diameter.ParseRecipient(a.Value())
	switch {
	case !a.Fits() || r.Field == "":
		return rules.Malformed(a.Field()).Breach("%s", show(a))
	case len(r.Field)+1+len(r.Address) < len(a.Data):
		return rules.Malformed(a.Field()).Doubt("%s, with white space after the colon", show(a))
	}
	return rules.OK()
}

func addressed(_ *Event, a *diameter.AVP) result {
	r := diameter.ParseRecipient(a.Value())
	if r.Field == "" && (!a.Fits() || strings.Contains(r.Address, ":")) {
		return result{} // where the address starts is not known
	}
	_, err := mms.ParseAddress(r.Address)
	return rules.Malformed(a.Field()).Unless(err == nil, "%s", show(a))
}
