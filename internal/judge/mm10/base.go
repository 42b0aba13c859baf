package mm10

import (
	"slices"
	"strings"

	"github.com/mmspec/mmspec/internal/judge/rules"
	"github.com/mmspec/mmspec/internal/trace"
	"github.com/mmspec/mmspec/internal/wire/diameter"
	"github.com/mmspec/mmspec/internal/wire/sctp"
)

// transportRules judge what carries the messages (5.4), and their framing.
func transportRules() []rule {
	message := func(e *Event) bool { return e.Kind == trace.Message }
	return slices.Concat(
		rules.When(message, both("5-3", "5-4", "each Diameter message is framed as RFC 3588 says", framed)...),
		rules.When(message, both("5.4-1", "5.4-2", "Diameter is carried by SCTP", func(e *Event) result {
			if e.Lacks(trace.Context) {
				return rules.Lacks("the connection that carried the message")
			}
			return rules.WrongLink().Unless(e.Transport == "sctp", "%s", strings.ToUpper(e.Transport))
		})...),
		rules.When(func(e *Event) bool { return e.Transport == "sctp" && (message(e) || e.Checksum != "") },
			both("5.4-3", "5.4-4", "each SCTP packet has a good CRC-32c", func(e *Event) result {
				if e.Checksum == "" {
					return rules.Lacks("the packets that carried the message")
				}
				return rules.WrongLink().Unless(e.Checksum == sctp.CRC32c, "a packet whose checksum is %s", e.Checksum)
			})...),
	)
}

func framed(e *Event) result {
	switch m := e.Diameter; {
	case m == nil:
		return rules.Malformed(e.Whole()).Breach("%d octets, which are too few for a header", len(e.Data))
	case len(e.Data) == diameter.HeaderSize && len(m.Problems) == 1 && diameter.Length(e.Data) > maxRead && diameter.Length(e.Data)%4 == 0 && !e.Lacks(trace.Context):
		return rules.Wrong(diameter.LengthField()).Doubt("a Message Length of %d; no more than %d octets are read", diameter.Length(e.Data), maxRead)
	case m.Fault() != nil:
		return rules.Like(*m.Breach()).Breach("%s in which, %v", e.Name(), m.Fault())
	case len(m.Problems) > 0:
		return rules.Like(m.Problems[0]).Doubt("%s in which, %s", e.Name(), diameter.Describe(m.Problems[0]))
	}
	return rules.OK()
}

// maxRead is the size past which a connection records only a message's header, and so cannot tell a lie from a long message.
const maxRead = 1 << 20

// baseRules judge the use of the base protocol (5, 5.2, 5.3, 5.6 and 6.1).
func baseRules() []rule {
	// An answer that reports an error need not say what the peer supports (RFC 3588 7.2).
	greeting := func(e *Event) bool {
		return whole(diameter.CER, diameter.CEA)(e) && (e.Is(diameter.CER) || e.Diameter.Result()/1000 == 2 || !e.Diameter.Has(diameter.ResultCode))
	}
	return slices.Concat(
		rules.When(greeting, slices.Concat(
			both("5-5", "5-6", "the capabilities exchange has the AVPs that RFC 3588 demands", func(e *Event) result {
				in := e.Diameter.AVPs
				return rules.Worst(exactlyOne(in, diameter.OriginHost), exactlyOne(in, diameter.OriginRealm), exactlyOne(in, diameter.VendorID),
					exactlyOne(in, diameter.ProductName), rules.Missing(string(diameter.HostIPAddress)).Unless(in.Has(diameter.HostIPAddress), "no Host-IP-Address"))
			}),
			both("5.6-1", "5.6-2", "the capabilities exchange advertises the application of MM10", direct(func(e *Event) result {
				return rules.Wrong(e.Diameter.Field(diameter.VendorApplication)).Unless(advertised(e) != nil, "no Vendor-Specific-Application-Id with Auth-Application-Id %d", e.Dictionary.Application)
			})),
			both("5.6-3", "5.6-4", "the capabilities exchange has 3GPP as a supported vendor", direct(func(e *Event) result {
				return rules.Wrong(e.Diameter.Field(diameter.SupportedVendorID)).Due("10415").Unless(e.Diameter.Holds("Supported-Vendor-Id: 10415"), "no Supported-Vendor-Id 10415")
			})),
			both("5.6-5", "5.6-6", "the advertised application has 3GPP as its vendor", direct(func(e *Event) result {
				if advertised(e) == nil {
					return rules.Unclear("the application is not advertised").Because(map[bool]string{false: "MM10-5.6-1", true: "MM10-5.6-2"}[e.Is(diameter.CEA)])
				}
				return rules.Wrong(advertised(e).Field(diameter.VendorID)).Due("10415").Unless(advertised(e).Holds("Vendor-Id: 10415"), "Vendor-Id: %s", advertised(e).Get(diameter.VendorID))
			})))...),
		rules.When(whole(), slices.Concat(
			both("5.2-1", "5.2-2", "there is no accounting", noAccounting),
			both("6.1-3", "6.1-4", "each AVP of the base protocol has the type and flags of RFC 3588", baseAVPs))...),
		rules.When(whole(diameter.MPR, diameter.MPA), slices.Concat(
			both("5-1", "5-2", "capabilities have been exchanged before any command of MM10", func(e *Event) result {
				if !e.connection.opened && !e.connection.exchanged {
					return rules.Lacks("the start of the connection")
				}
				return rules.OutOfOrder().Unless(e.connection.exchanged, "%s before any CEA that reports success", e.Name())
			}),
			both("5.3-3", "5.3-4", "there is no Authorization-Lifetime", never(diameter.AuthorizationLifetime)),
			both("5.3-5", "5.3-6", "there is no Session-Timeout", never(diameter.SessionTimeout)),
			both("6.1-1", "6.1-2", "the header has the application id of MM10", func(e *Event) result {
				if e.Request != nil && e.Request.Diameter.Application != e.Dictionary.Application || e.Request == nil && isError(e) {
					return result{}
				}
				return rules.Wrong(diameter.ApplicationField()).Unless(e.Diameter.Application == e.Dictionary.Application, "%d, for %d", e.Diameter.Application, e.Dictionary.Application)
			}))...),
		rules.When(func(e *Event) bool { return whole(diameter.MPR, diameter.MPA)(e) && !isError(e) }, slices.Concat(
			both("5.3-1", "5.3-2", "Auth-Session-State is NO_STATE_MAINTAINED", func(e *Event) result {
				state := e.Diameter.First(diameter.AuthSessionState)
				return rules.Worst(once(diameter.AuthSessionState)(e), rules.Wrong(e.Diameter.Field(diameter.AuthSessionState)).Due("1").Unless(state.Value() == "1", "%s", show(state)))
			}),
			both("6.1.1-4", "6.1.2-5", "there is one Vendor-Specific-Application-Id, which names 3GPP and MM10", func(e *Event) result {
				return rules.Worst(once(diameter.VendorApplication)(e),
					rules.Wrong(e.Diameter.Field(diameter.VendorApplication)).Unless(advertised(e).Holds("Vendor-Id: 10415"), "a group without Vendor-Id 10415 and Auth-Application-Id %d", e.Dictionary.Application))
			}))...),
	)
}

func isError(e *Event) bool { return e.Is(diameter.MPA) && e.Diameter.Flags&diameter.Error != 0 }

// direct leaves out the capabilities of a relay agent, which stands between us and the SUT.
func direct(c check) check {
	return func(e *Event) result {
		if e.Diameter.Holds("Auth-Application-Id: 4294967295") && advertised(e) == nil {
			return rules.Skip("the connection is to a relay agent, %s", e.Diameter.Get(diameter.OriginHost))
		}
		return c(e)
	}
}

// advertised returns the members of the Vendor-Specific-Application-Id that names MM10, or nil.
func advertised(e *Event) diameter.AVPs {
	for _, group := range e.Diameter.All(diameter.VendorApplication) {
		if id, _ := group.Members.First(diameter.AuthApplicationID).Number(); id == e.Dictionary.Application {
			return group.Members
		}
	}
	return nil
}

// noAccounting lets a node use accounting in another application.
func noAccounting(e *Event) result {
	m := e.Diameter
	if m.Application != e.Dictionary.Application {
		return result{}
	}
	at := slices.IndexFunc(m.AVPs, func(a *diameter.AVP) bool { return strings.HasPrefix(string(a.Name()), "Acc") })
	if at >= 0 {
		return rules.Forbidden(m.AVPs[at].Field()).Breach("%s with %s", e.Name(), m.AVPs[at].Name())
	}
	return rules.Unexpected().Unless(m.Command != diameter.Accounting || !m.IsRequest(), "an Accounting-Request")
}

// baseAVPs leaves the size of Auth-Session-State and of Event-Timestamp to their own rows.
func baseAVPs(e *Event) result {
	for _, a := range e.Diameter.Deep() {
		switch def := a.Known; {
		case def.Name == "" || def.Flags&diameter.Vendored != 0:
		case a.Flags&(diameter.Vendored|diameter.Mandatory) != def.Flags:
			return rules.Malformed(a.Field()).Breach("%s has the flags %s, for %s", def.Name, a.Flags, def.Flags)
		case !a.Fits() && def.Format != diameter.Grouped && def.Name != diameter.AuthSessionState && def.Name != diameter.EventTimestamp &&
			(def.Format != diameter.Address || len(a.Data) <= 2 || a.Data[1] <= 2): // an address of a family other than IP passes
			return rules.Malformed(a.Field()).Breach("%s, which is not of its type", show(a))
		}
	}
	return rules.OK()
}

// avpRules judge the AVPs of table 6.3.1 that both sides send.
func avpRules() []rule {
	flagged := func(test func(*diameter.AVP) bool) check {
		return func(e *Event) (r result) {
			for _, a := range e.Diameter.Deep() {
				if a.Known.Flags&diameter.Vendored != 0 && r.Holds() {
					r = rules.Malformed(a.Field()).Unless(test(a), "%s has the flags %s and the vendor %d", a.Name(), a.Flags, a.Vendor)
				}
			}
			return r
		}
	}
	return rules.When(whole(diameter.MPR, diameter.MPA), slices.Concat(
		both("6.3-1", "6.3-2", "each AVP of MM10 has the M bit", flagged(func(a *diameter.AVP) bool { return a.Flags&diameter.Mandatory != 0 })),
		both("6.3-3", "6.3-4", "each AVP of MM10 has the V bit and the vendor 10415", flagged(func(a *diameter.AVP) bool { return a.Vendor == diameter.Vendor3GPP })),
		both("6.3.7-1", "6.3.7-2", "any Sender-Address is UTF-8", each(diameter.SenderAddress, valid)),
		both("6.3.10-1", "6.3.10-2", "each Sequence-Number has four octets", each(diameter.SequenceNumber, valid)),
		both("6.3.11-1", "6.3.11-2", "each Recipient-Address starts with To:, Cc: or Bcc:", each(diameter.RecipientAddress, typed)),
		both("6.3.11-3", "6.3.11-4", "each Recipient-Address holds one MMS address", each(diameter.RecipientAddress, addressed)),
		both("6.3.14-1", "6.3.14-2", "any Delivery-Report is 0 or 1", each(diameter.DeliveryReport, valid)),
		both("6.3.15-1", "6.3.15-2", "any Read-Reply is 0 or 1", each(diameter.ReadReply, valid)),
		both("6.3.16-1", "6.3.16-2", "any Sender-Visibility is 0 or 1", each(diameter.SenderVisibility, valid)),
	)...)
}
