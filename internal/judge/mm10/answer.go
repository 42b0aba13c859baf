package mm10

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/mm7"
	"github.com/mmspec/mmspec/internal/wire/mms"
)

// answerRules judge an MPA (4, 4.1.1, 6.1.2, 6.2 and 6.3).
func answerRules() []rule {
	paired := func(e *Event) bool { return whole(diameter.MPA)(e) && e.Request != nil }
	return slices.Concat(
		rules.When(func(e *Event) bool {
			return e.Diameter != nil && !e.Diameter.IsRequest() && (e.Request != nil || e.connection.opened)
		},
			one("5-18", "each answer has the identifiers of its request", echoes)),
		rules.When(paired,
			one("4.1.1-13", "the MPA has the command code of the MPR", func(e *Event) result {
				return rules.Wrong(diameter.CommandField()).Unless(e.Diameter.Command == e.Request.Diameter.Command, "%d, for %d", e.Diameter.Command, e.Request.Diameter.Command)
			}),
			one("6.1.2-1", "no MPR is answered twice", func(e *Event) result { return rules.Unexpected().Unless(e.Request.Answer == nil, "a second MPA") }),
			one("6.1.2-9", "the MPA has the Proxy-Info of the MPR", returnsProxyInfo),
			one("6.3.10-4", "each recipient keeps its Sequence-Number", keepsNumbers),
			one("6.3.20-2", "a Status-Code about an MM1 submission is an X-Mms-Response-Status", statusOn(isMM1Status, diameter.MM1Profile, diameter.MM1Address)),
			one("6.3.20-3", "a Status-Code about a delivery is an X-Mms-Retrieve-Status", statusOn(isRetrieveStatus, diameter.MM1Delivery)),
			one("6.3.20-4", "a Status-Code about an MM7 submission is a status of MM7",
				statusOn(func(n uint64) bool { return n < 5000 && mm7.Code(n).HasClass() }, diameter.MM7Profile, diameter.MM7Address))),
		rules.When(whole(diameter.MPA),
			one("6.1.2-2", "the MPA has no R flag", func(e *Event) result {
				return rules.Wrong(diameter.FlagsField()).Unless(e.Diameter.Flags&diameter.Request == 0, "the flags %s", e.Diameter.Flags)
			}),
			one("6.1.2-3", "the MPA has the P flag of the MPR", keepsProxiable),
			one("6.1.2-4", "the MPA starts with the Session-Id of the MPR", keepsSession),
			one("6.1.2-6", "the MPA has one Origin-Host, the MSCF's", func(e *Event) result { return namesSUT(e, diameter.OriginHost, e.Profile.SUT.OriginHost) }),
			one("6.1.2-7", "the MPA has one Origin-Realm, the MSCF's", func(e *Event) result { return namesSUT(e, diameter.OriginRealm, e.Profile.SUT.OriginRealm) }),
			one("4.1.1-14", "the MPA has one result", func(e *Event) result {
				if e.Diameter.Has(diameter.ExperimentalResult) {
					return atMostOne(e.Diameter.AVPs, diameter.ResultCode)
				}
				return once(diameter.ResultCode)(e)
			}),
			one("6.2-1", "the MPA has no Result-Code beside an Experimental-Result", func(e *Event) result {
				return rules.Forbidden(e.Diameter.Field(diameter.ResultCode)).Unless(!e.Diameter.Has(diameter.ExperimentalResult) || !e.Diameter.Has(diameter.ResultCode), "both")
			}),
			one("6.2-2", "any Result-Code is one of RFC 3588", each(diameter.ResultCode, func(_ *Event, a *diameter.AVP) result {
				code, _ := a.Number()
				return rules.Wrong(a.Field()).Unless(diameter.IsBaseResult(code) || !a.Fits(), "%s", show(a))
			})),
			one("4-7", "an MPA that reports no success names no recipient", func(e *Event) result {
				if code := e.Diameter.Result(); code/1000 == 2 || code == 0 {
					return result{}
				}
				return rules.Forbidden(e.Diameter.Field(diameter.ResultRecipient)).Unless(!e.Diameter.Has(diameter.ResultRecipient), "Result-Recipient-Address with the Result-Code %d", e.Diameter.Result())
			}),
			one("4.1.1-15", "an MPA that changes the MM names its recipients", func(e *Event) result {
				if e.Diameter.Result() != diameter.LimitedSuccess {
					return result{}
				}
				return rules.Missing(string(diameter.ResultRecipient)).Unless(e.Diameter.Has(diameter.ResultRecipient), "2002 with no Result-Recipient-Address")
			}),
			one("6.1.2-8", "no optional AVP is in the MPA twice", func(e *Event) result {
				return atMostOne(e.Diameter.AVPs, diameter.ExperimentalResult, diameter.Status, diameter.DeliveryReport, diameter.ReadReply, diameter.Billing)
			}),
			one("6.3.9-1", "each Result-Recipient-Address has no member twice", each(diameter.ResultRecipient, func(e *Event, a *diameter.AVP) result {
				return rules.Worst(grouped(a, diameter.SequenceNumber, diameter.RecipientAddress, diameter.RouteingAddress, diameter.SenderAddress, diameter.SenderVisibility), numbered(e, a))
			})),
			one("6.3.12-1", "any Routeing-Address is an address of MMS or of MM4", each(diameter.RouteingAddress, routable)),
			one("6.3.18-1", "any Billing-Information is UTF-8", each(diameter.Billing, valid)),
			one("6.3.19-1", "any Status is a group of one Status-Code and one Status-Text", statusForm),
			one("6.3.20-1", "any Status-Code spells a number", each(diameter.StatusCode, spellsNumber)),
			one("6.3.21-1", "any Status-Text is UTF-8", each(diameter.StatusText, valid))),
	)
}

func echoes(e *Event) result {
	if e.Request == nil {
		return rules.Wrong(diameter.HopByHopField()).Breach("%s whose identifiers belong to no request", e.Name())
	}
	got, want := e.Diameter, e.Request.Diameter
	identifier := diameter.HopByHopField()
	if got.HopByHop == want.HopByHop {
		identifier = diameter.EndToEndField()
	}
	return rules.Wrong(identifier).Unless(got.HopByHop == want.HopByHop && got.EndToEnd == want.EndToEnd,
		"%s with %d and %d, for %d and %d", e.Name(), got.HopByHop, got.EndToEnd, want.HopByHop, want.EndToEnd)
}

func keepsProxiable(e *Event) result {
	want := diameter.Proxiable
	if e.Request != nil {
		want &= e.Request.Diameter.Flags
	}
	if e.Diameter.Flags&diameter.Proxiable == 0 && want != 0 && e.Dictionary.Draft {
		return rules.Wrong(diameter.FlagsField()).Doubt("the flags %s, as the draft has them", e.Diameter.Flags)
	}
	return rules.Wrong(diameter.FlagsField()).Unless(e.Diameter.Flags&diameter.Proxiable == want, "the flags %s", e.Diameter.Flags)
}

func keepsSession(e *Event) result {
	if e.Request == nil && isError(e) || e.Request != nil && !e.Request.Diameter.Has(diameter.SessionID) {
		return result{}
	}
	if r := startsWithSession(e); !r.Holds() {
		return r
	} else if e.Request == nil {
		return rules.Lacks("the request")
	}
	want := e.Request.Diameter.Get(diameter.SessionID)
	return rules.Wrong(e.Diameter.Field(diameter.SessionID)).Due(want).Unless(e.Diameter.Get(diameter.SessionID) == want, "%s, for %s", show(e.Diameter.First(diameter.SessionID)), want)
}

// returnsProxyInfo compares the members of each group in any order.
func returnsProxyInfo(e *Event) result {
	want, got := e.Request.Diameter.All(diameter.ProxyInfo), e.Diameter.All(diameter.ProxyInfo)
	if len(want) == 0 {
		return result{}
	}
	same := func(a, b *diameter.AVP) bool {
		return len(a.Members) == len(b.Members) && !slices.ContainsFunc(a.Members, func(member *diameter.AVP) bool {
			other := b.Members.First(member.Name())
			return other == nil || !bytes.Equal(member.Data, other.Data)
		})
	}
	if len(got) != len(want) {
		return rules.Wrong(e.Diameter.Field(diameter.ProxyInfo)).Breach("%d of them, for the %d sent", len(got), len(want))
	}
	return rules.Wrong(e.Diameter.Field(diameter.ProxyInfo)).Unless(slices.EqualFunc(want, got, same), "groups with other values, or in another order")
}

// keepsNumbers can tell for whom a group stands only if it has that recipient's address, and no group has that number.
func keepsNumbers(e *Event) result {
	numbers := e.Diameter.Deep().All(diameter.SequenceNumber)
	if len(numbers) == 0 {
		return rules.NotUsed("%s has no Sequence-Number", e.Name())
	}
	for _, asked := range e.Request.Diameter.All(diameter.InitialRecipient) {
		address, want := diameter.ParseRecipient(asked.Members.Get(diameter.RecipientAddress)).Address, asked.Members.Get(diameter.SequenceNumber)
		for _, group := range e.Diameter.All(diameter.ResultRecipient) {
			number, same := group.Members.First(diameter.SequenceNumber), mms.SameAddress(diameter.ParseRecipient(group.Members.Get(diameter.RecipientAddress)).Address, address)
			if !same || number == nil || !number.Fits() || number.Value() == want || want == "" {
				continue
			}
			if e.Diameter.Result() == diameter.LimitedSuccess && numbers.Holds("Sequence-Number: "+want) {
				return rules.Wrong(number.Field()).Due(want).Doubt("%s for %s, who had %s", show(number), address, want) // one recipient may have been rewritten into another
			}
			return rules.Wrong(number.Field()).Due(want).Breach("%s for %s, who had %s", show(number), address, want)
		}
	}
	if second := repeated(numbers); second != nil {
		return rules.Wrong(second.Field()).Doubt("%s twice", show(second))
	}
	return rules.OK()
}

// routable takes the form of MM4 for a mailbox, whose local part is an address of MMS.
func routable(_ *Event, a *diameter.AVP) result {
	address := diameter.ParseRecipient(a.Value()).Address
	_, err := mms.ParseAddress(address)
	if at := strings.LastIndexByte(address, '@'); err != nil && at > 0 && at < len(address)-1 {
		_, err = mms.ParseAddress(address[:at])
	}
	return rules.Malformed(a.Field()).Unless(a.Fits() && (address == "" || err == nil), "%s", show(a))
}

func statusForm(e *Event) result {
	if e.Diameter.Has(diameter.StatusText) {
		return rules.Misplaced(e.Diameter.Field(diameter.StatusText)).Doubt("a Status-Text outside Status")
	}
	return each(diameter.Status, func(_ *Event, a *diameter.AVP) result {
		known := len(a.Members.All(diameter.StatusCode)) + len(a.Members.All(diameter.StatusText))
		if r := grouped(a, diameter.StatusCode, diameter.StatusText); !r.Holds() {
			return r
		} else if known < len(a.Members) || known == 0 && !e.Dictionary.Draft {
			return rules.Malformed(a.Field()).Doubt("a Status with %d members, of which %d are a code or a text", len(a.Members), known)
		}
		return rules.OK()
	})(e)
}

func spellsNumber(_ *Event, a *diameter.AVP) result {
	if diameter.IsDigits(string(a.Data)) {
		return rules.OK()
	}
	if _, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(string(a.Data)), "0x"), 16, 16); err == nil {
		return rules.Malformed(a.Field()).Doubt("%s, which is not decimal", show(a))
	}
	return rules.Malformed(a.Field()).Breach("%s", show(a))
}

// The values that are reserved count as their class does.
func isMM1Status(n uint64) bool      { return n >= 128 && n <= 136 || n >= 192 && n <= 255 }
func isRetrieveStatus(n uint64) bool { return n == 128 || n >= 192 && n <= 255 }

func statusOn(known func(uint64) bool, events ...diameter.Trigger) check {
	return func(e *Event) result {
		if !e.Request.hasTrigger(events...) {
			return result{}
		}
		return each(diameter.StatusCode, func(_ *Event, a *diameter.AVP) result {
			n, err := strconv.ParseUint(string(a.Data), 10, 32)
			switch {
			case err != nil:
				return rules.Unclear("%s", show(a)).Because("MM10-6.3.20-1")
			case !known(n) && n < 128 && known(n+128):
				return rules.Wrong(a.Field()).Doubt("%s, without the top bit of the octet", show(a))
			}
			return rules.Wrong(a.Field()).Unless(known(n), "%s, for Trigger-Event %s", show(a), e.Request.Diameter.Get(diameter.TriggerEvent))
		})(e)
	}
}
